import type { Event } from '@synode/core';
import { checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { eventToJson, toIsoString } from '@synode/core/internal/output';
import { isDate, show } from '@synode/core/internal/utils';
import { type Options, stringify } from 'csv-stringify/sync';
import { FIRST_COLUMNS, type IdColumn } from './id-columns.ts';
import type { FileAdapterOptions } from './options.ts';

/** The lines of a file with the id columns `ids`. Neither has a line ending. */
export interface CsvFormat {
  header(ids: readonly IdColumn[]): string;
  row(event: Event, ids: readonly IdColumn[]): string;
}

export function csvFormat({ columns = [], escapeFormulas = true }: FileAdapterOptions): CsvFormat {
  const options: Options = {
    eof: false,
    escape_formulas: escapeFormulas,
    cast: { boolean: String },
  };
  const readers = columns.map(payloadColumn);
  const twice = headerCells(columns, []).find((name, index, all) => all.indexOf(name) !== index);
  if (twice) throw new SynodeError(`FileAdapter: columns has ${show(twice)} twice. Remove one.`);
  return {
    header: (ids) => stringify([headerCells(columns, ids)], options),
    row(event, ids) {
      const payload = payloadJson(event);
      const cells: unknown[] = [
        event.id,
        event.name,
        event.userId,
        event.sessionId,
        timestampCell(event.timestamp),
      ];
      for (const key of ids) cells.push(event[key]);
      cells.push(payload);
      if (readers.length > 0) {
        // Read from the JSON, so that a column always agrees with the payload beside it.
        const written: unknown = payload && JSON.parse(payload);
        for (const read of readers) cells.push(read(written));
      }
      return stringify([cells], options);
    },
  };
}

function headerCells(columns: readonly string[], ids: readonly IdColumn[]): string[] {
  // The ids go before the payload, since any name after it may be one of `columns`.
  const fixed = [...FIRST_COLUMNS, ...ids, 'payload'];
  return [...fixed, ...columns.map((path) => (fixed.includes(path) ? `payload.${path}` : path))];
}

function payloadJson(event: Event): string | undefined {
  try {
    return JSON.stringify(event.payload);
  } catch (error) {
    // This throws the error that names the event and the field.
    eventToJson(event);
    throw error;
  }
}

function timestampCell(timestamp: unknown): unknown {
  if (!isDate(timestamp)) return timestamp;
  return Number.isNaN(timestamp.getTime()) ? null : toIsoString(timestamp.getTime());
}

const PATH = rules.custom('a path into the payload, such as "total" or "items[0].sku"', (value) =>
  /^[^.[\]]+(\.[^.[\]]+|\[\d+])*$/.test(value as string),
);

/** Reads `path` from a payload that has been through JSON. A leading `payload.` is optional. */
function payloadColumn(path: string): (payload: unknown) => unknown {
  checkValue('FileAdapter: each of columns', path, PATH);
  const whole = path.replace(/^payload\./, '');
  const keys = whole.split(/[.[\]]+/).filter(Boolean);
  // Flat keys with dots in them, such as "utm.source", are common in analytics.
  return (payload) => own(payload, whole) ?? keys.reduce(own, payload);
}

function own(value: unknown, key: string): unknown {
  const found = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return found ? (value as Record<string, unknown>)[key] : undefined;
}
