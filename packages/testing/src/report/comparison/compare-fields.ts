import { entryOf } from '@synode/core/internal/utils';
import type { ComparedField, Distribution, Menu, Row, Sides } from '../comparison-data.ts';
import { plural } from '../page/format.ts';
import type { PageEvent } from '../page/unpack.ts';
import { ascending, histogram } from './histogram.ts';
import { eachValue } from './payload-values.ts';
import { numberScale } from './scales.ts';
import { byShare, mapSides, menuOf, SIDES, sum, tally } from './sides.ts';

const MAX_FIELDS = 300;
const MAX_CATEGORIES = 20;
const MAX_LABEL = 200;

interface Field {
  event: string;
  path: string;
  /** How many events have it. In a list, one event can have many of its values. */
  counts: Sides;
  lastSeenIn?: PageEvent;
  numbers: Sides<number[]>;
  labels: Sides<string[]>;
}

/** The values of each payload field of each event name. */
export function compareFields(
  events: Sides<PageEvent[]>,
  names: Distribution,
): Menu<ComparedField> {
  const eventsNamed = new Map(names.rows.map(({ label, counts }) => [label, counts]));
  return menuOf(byShare(fieldsOf(events), names.totals), MAX_FIELDS, (field) => {
    const { event, path, counts, numbers, labels } = field;
    const all = eventsNamed.get(event) ?? counts;
    const totals = mapSides(SIDES, (side) => numbers[side].length + labels[side].length);
    const sorted = ascending(numbers);
    return {
      event,
      path,
      events: all,
      absent: mapSides(SIDES, (side) => all[side] - counts[side]),
      numbers: { ...histogram(sorted, numberScale(sorted)), totals },
      categories: { totals, rows: categoriesOf(byShare(tally(labels), totals)) },
    };
  });
}

function fieldsOf(events: Sides<PageEvent[]>): Field[] {
  const byName = new Map<string, Map<string, Field>>();
  for (const side of SIDES) {
    for (const event of events[side]) {
      const fields = entryOf(byName, event.name, () => new Map<string, Field>());
      eachValue(event.payload, (path, value) => {
        const field = entryOf(fields, path, () => emptyField(event.name, path));
        if (field.lastSeenIn !== event) field.counts[side]++;
        field.lastSeenIn = event;
        if (typeof value === 'number') field.numbers[side].push(value);
        else field.labels[side].push(value);
      });
    }
  }
  return [...byName.values()].flatMap((fields) => [...fields.values()]);
}

function emptyField(event: string, path: string): Field {
  return { event, path, counts: [0, 0], numbers: [[], []], labels: [[], []] };
}

/** The most common values. The others are added up, by which sides have them. */
function categoriesOf(ranked: readonly Row[]): Row[] {
  const others = menuOf(ranked.slice(MAX_CATEGORIES), Infinity, ({ counts }) => counts);
  const sums = Object.values(others)
    .filter(({ total }) => total > 0)
    .map(({ items, total }) => ({
      label: plural(total, 'other value'),
      counts: mapSides(SIDES, (side) => sum(items.map((counts) => counts[side]))),
    }));
  const common = ranked.slice(0, MAX_CATEGORIES).map(({ label, counts }) => ({
    label: label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL)}…` : label,
    counts,
  }));
  return [...common, ...sums];
}
