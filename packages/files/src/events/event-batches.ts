import type { Fields } from '@synode/trackers/internal';
import type { FileSource } from '../bytes/sources.ts';
import { contentsOf } from '../bytes/unpack.ts';
import { Problem } from '../problem.ts';
import { openRows } from '../rows/open-rows.ts';
import { convertRows, type Lookahead } from '../rows/read-rows.ts';
import type { HeaderScore } from '../rows/rows.ts';
import { fieldsNamedBy } from '../shapes/aliases.ts';
import type { Draft } from '../shapes/shape.ts';
import { normalized } from '../text/names.ts';
import { TimeReader } from '../values/time-reader.ts';
import { Reporter, type Warn } from '../reporter.ts';
import { type Opened, openRecords, openTable } from './open-events.ts';
import type { Settings } from './options.ts';
import { type FileEvent, toEvent } from './to-event.ts';

/** The events of every file of a source, in their order. `afterBatch` may throw a `Problem` to stop. */
export async function* eventBatches(
  owner: string,
  source: FileSource,
  settings: Settings,
  most: Lookahead,
  afterBatch?: () => void,
): AsyncGenerator<FileEvent[]> {
  const reporter = new Reporter(owner);
  const { warn } = reporter;
  const counter = { rows: 0 };
  try {
    for await (const content of contentsOf(owner, source)) {
      reporter.place = content;
      const rows = await openRows(content, {
        ...settings,
        scoreHeader: headerScore(settings),
        warn,
      });
      if (!rows) continue;
      reporter.place = rows;
      const batches =
        rows.kind === 'table'
          ? eventsOf(await openTable(rows, settings, most, warn), settings, counter, warn)
          : eventsOf(await openRecords(rows, settings, most, warn), settings, counter, warn);
      for await (const events of batches) {
        yield events;
        afterBatch?.();
      }
    }
  } catch (error) {
    throw reporter.located(error);
  } finally {
    reporter.printWarnings();
  }
}

function headerScore({ fields }: Settings): HeaderScore {
  const paths = Object.values(fields).filter((place) => typeof place === 'string');
  const wanted = new Set(paths.map(normalized));
  return (cells) =>
    fieldsNamedBy(cells).size +
    cells.filter((cell) => wanted.size > 0 && wanted.has(normalized(cell))).length;
}

function eventsOf<Row>(
  { batches, sample, toRecord, reading, getters, directDraft }: Opened<Row>,
  { dateOrder, clock, badRows }: Settings,
  counter: { rows: number },
  warn: Warn,
): AsyncIterable<FileEvent[]> {
  const { spell, toDraft } = reading;
  const draftOf = !spell
    ? toDraft
    : (record: Fields): Draft =>
        toDraft(
          Object.fromEntries(Object.entries(record).map(([key, value]) => [spell(key), value])),
        );
  const timeOf = getters.get('timestamp') ?? ((record) => draftOf(record).timestamp);
  const times = new TimeReader(
    { dateOrder, clock, warn },
    timesIn(sample, (row) => timeOf(toRecord(row))),
  );

  // What was read ahead can now be freed, batch by batch.
  sample.length = 0;

  function mappedDraft(row: Row): Draft {
    const record = toRecord(row);
    if (getters.size === 0) return draftOf(record);
    const values = [...getters].map(([field, get]) => [field, get(record)]);
    return Object.assign(draftOf(record), Object.fromEntries(values) as Fields);
  }
  const file = { reading, times, warn };
  const draft = directDraft ?? mappedDraft;
  const convert = (row: Row, line: number): FileEvent =>
    toEvent(draft(row), file, ++counter.rows, line);
  return convertRows(batches, convert, { badRows, warn });
}

/** A row that cannot be read is reported when its turn comes. */
function* timesIn<Row>(rows: readonly Row[], timeOf: (row: Row) => unknown): Generator {
  for (const row of rows) {
    try {
      yield timeOf(row);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }
}
