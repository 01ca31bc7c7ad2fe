// What `FileAdapter` writes. Users have stored these files, so every release must read them.
import type { Fields } from '@synode/trackers/internal';
import { Problem } from '../problem.ts';
import type { Table } from '../rows/rows.ts';
import { normalized } from '../text/names.ts';
import { EVENT_KEYS, parseJson } from '../text/parse-json.ts';
import type { Warn } from '../reporter.ts';
import type { Draft, Reading, Sample } from './shape.ts';

/** The apostrophe that `escapeFormulas` puts before a formula's first character. */
const ESCAPE = /^'(?=[=+\-@\t\r＝＋－＠])/;
const IGNORED = { verb: 'ignored', noun: 'column' };

/** Whether JSON records have the keys of an event, to the letter. */
export const isOwnJson = ({ keys }: Sample): boolean =>
  EVENT_KEYS.every((key) => keys.includes(key));

/** A record is its event, with any other keys that it has. */
export const ownReading: Reading = { toDraft: (record) => record as Draft, isOwn: true };

const unescaped = (cell: string): string =>
  cell.startsWith("'") ? cell.replace(ESCAPE, '') : cell;

/** Reads the rows of a CSV. Nothing is trimmed, and no text stands for a missing value. */
export function ownRecords({ columns }: Table): (cells: readonly string[]) => Fields {
  const payloadAt = columns.indexOf('payload');
  const idColumns = [...columns.entries()].slice(EVENT_KEYS.indexOf('payload'), payloadAt);
  return (cells) => {
    const [id = '', name = '', userId = '', sessionId = '', timestamp = ''] = cells;
    const payload = cells[payloadAt] ?? '';
    const record: Fields = {
      id: unescaped(id),
      name: unescaped(name),
      userId: unescaped(userId),
      sessionId: unescaped(sessionId),
      timestamp: unescaped(timestamp),
      payload: payload.trim() === '' ? undefined : parseJson(unescaped(payload), true),
    };
    for (const [index, key] of idColumns) {
      const cell = cells[index];
      if (cell) record[key] = unescaped(cell);
    }
    return record;
  };
}

/** The columns after the payload repeat parts of it. One that was added by hand does not. */
export function warnOfAddedColumns(
  { columns }: Table,
  sample: readonly string[][],
  warn: Warn,
): void {
  const payloadAt = columns.indexOf('payload');
  for (const [index, column] of columns.entries()) {
    const cells = index <= payloadAt ? undefined : sample.find((row) => row[index]?.trim());
    const [key = ''] = column.replace(/^payload\./, '').split(/[.[]/);
    if (!cells || normalized(cells[payloadAt] ?? '').includes(normalized(key))) continue;
    warn(
      IGNORED,
      () =>
        new Problem(
          `"${column}" is not in the payload column, which is the whole payload in FileAdapter's CSV.`,
        ),
    );
  }
}
