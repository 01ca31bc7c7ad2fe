// The events file of Amplitude Data. A row is an event or a property group, or a property of the last one.
import { show } from '@synode/core/internal/utils';
import { defined, type Fields } from '@synode/trackers/internal';
import { BadRow, Problem } from '../problem.ts';
import type { HeaderScore, Table } from '../rows/rows.ts';
import { normalized } from '../text/names.ts';
import { numberIn } from '../values/numbers.ts';
import type { EventRule } from './rule.ts';

/** A row's cell in a column, or `''`. */
type Row = ((column: string) => string) & { readonly line: number };

interface Owner {
  readonly row: Row;
  readonly properties: Row[];
  /** The names of the property groups that it uses. */
  readonly groups: Set<string>;
}

const HEADINGS = ['action', 'objecttype', 'objectname'];
const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array'];

/** How many of the file's first three headings a row has. */
export const amplitudeHeaderScore: HeaderScore = (cells) =>
  new Set(cells.map(normalized).filter((cell) => HEADINGS.includes(cell))).size;

/** The file also lists what Amplitude has received and what was removed, which is not the plan. */
const isPlanned = (row: Row, status: string): boolean =>
  !/^(?:deleted|unexpected|blocked)$/i.test(row(status)) && !/^remove$/i.test(row('Action'));

const isTrue = (cell: string): boolean => /^(?:true|yes|1)$/i.test(cell);
const listIn = (cell: string): string[] =>
  cell
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

/** The planned events, if the table is such a file. */
export async function amplitudeRules(
  table: Pick<Table, 'columns' | 'batches'>,
): Promise<EventRule[] | undefined> {
  if (amplitudeHeaderScore(table.columns) < HEADINGS.length) return undefined;
  const owners = await ownersIn(table);
  const ofType = (type: string): Owner[] =>
    owners.filter(({ row }) => normalized(row('Object Type')) === type);
  const groups = new Map(
    ofType('propertygroup').map(({ row, properties }) => [row('Object Name'), properties]),
  );

  return ofType('event')
    .filter(({ row }) => isPlanned(row, 'Event Schema Status'))
    .map((event) => {
      const rows = [
        ...[...event.groups].flatMap((name) => groups.get(name) ?? []),
        ...event.properties,
      ];
      const planned = new Map(
        rows
          .filter((row) => isPlanned(row, 'Property Schema Status'))
          .map((row) => [row('Event Property Name'), row]),
      );
      const schema = {
        type: 'object',
        properties: Object.fromEntries(
          [...planned].map(([name, row]) => [name, propertySchema(row)]),
        ),
        required: [...planned].flatMap(([name, row]) =>
          isTrue(row('Property Required')) ? [name] : [],
        ),
      };
      return { name: event.row('Object Name'), schema, document: schema };
    });
}

async function ownersIn({
  columns,
  batches,
}: Pick<Table, 'columns' | 'batches'>): Promise<Owner[]> {
  const names = columns.map(normalized);
  const indexes = new Map<string, number>();
  const indexOf = (column: string): number =>
    indexes.get(column) ??
    (indexes.set(column, names.indexOf(normalized(column))).get(column) as number);
  const owners: Owner[] = [];
  for await (const { rows, lines } of batches) {
    for (const [index, cells] of rows.entries()) {
      if (cells instanceof BadRow) throw cells;
      const row = Object.assign((column: string) => cells[indexOf(column)]?.trim() ?? '', {
        line: lines[index] as number,
      });
      if (row('Object Type') !== '') {
        if (row('Object Name') === '')
          throw new Problem('It has no Object Name. Fix the plan.', row);
        owners.push({ row, properties: [], groups: new Set() });
      }
      for (const name of listIn(row('Property Group Names'))) owners.at(-1)?.groups.add(name);
      if (row('Event Property Name') !== '') owners.at(-1)?.properties.push(row);
    }
  }
  return owners;
}

function propertySchema(row: Row): Fields {
  const numberOf = (column: string): number | undefined => {
    const number = numberIn(row(column), '.') ?? numberIn(row(column), ',');
    if (number !== undefined || row(column) === '') return number;
    throw new Problem(
      `Its ${column} must be a number, but is ${show(row(column))}. Fix the plan.`,
      row,
    );
  };
  const type = row('Property Value Type').toLowerCase();
  if (![...TYPES, '', 'any', 'enum', 'const'].includes(type)) {
    throw new Problem(
      `Its Property Value Type is ${show(type)}, which is unknown. Fix the plan.`,
      row,
    );
  }
  const listed = row('Const Value') === '' ? enumIn(row('Enum Values')) : [row('Const Value')];
  const value = defined({
    type:
      type === 'number' && isTrue(row('Number Is Integer'))
        ? 'integer'
        : TYPES.find((known) => known === type),
    enum: listed.length > 0 ? listed.flatMap(readingsOf) : undefined,
    pattern: row('Property Regex') || undefined,
    ...{
      minLength: numberOf('String Property Value Min Length'),
      maxLength: numberOf('String Property Value Max Length'),
    },
    ...{
      minimum: numberOf('Number Property Value Min'),
      maximum: numberOf('Number Property Value Max'),
    },
  });
  if (!isTrue(row('Property Is Array')) || type === 'array') return value;
  const [minItems, maxItems] = [numberOf('Array Min Items'), numberOf('Array Max Items')];
  return defined({
    type: 'array',
    items: value,
    minItems,
    maxItems,
    uniqueItems: isTrue(row('Array Unique Items')),
  });
}

const enumIn = (cell: string): string[] =>
  listIn(cell.replace(/^\[(.*)\]$/s, '$1')).map((item) => item.replace(/^"(.*)"$/s, '$1'));

/** A cell does not say whether 1 or true is text. */
function readingsOf(text: string): unknown[] {
  if (/^(?:true|false)$/i.test(text)) return [text, isTrue(text)];
  return String(Number(text)) === text ? [text, Number(text)] : [text];
}
