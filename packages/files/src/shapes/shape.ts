import { isRecord, show } from '@synode/core/internal/utils';
import { type Fields, toPageInfo, type UncheckedEvent } from '@synode/trackers/internal';
import { BadRow } from '../problem.ts';
import { parseJson } from '../text/parse-json.ts';
import type { RowAccess } from '../values/columns.ts';

/** An event whose fields are still as the file has them. */
export type Draft = UncheckedEvent & { vendor?: string };

/** What the first rows of a file show. Keys are compared without their case and separators. */
export interface Sample {
  readonly keys: readonly string[];
  has(...anyOf: string[]): boolean;
  /** The first few that are not empty. */
  valuesOf(key: string): unknown[];
}

/** The layout of a vendor's export. */
export interface Shape {
  /** The keys that `toDraft` reads. It gets them in this spelling, whichever the file has. */
  readonly keys: readonly string[];
  /** The keys whose cells are text, however much they look like numbers. Ids always are. */
  readonly textKeys: RegExp;
  matches(sample: Sample): boolean;
  toDraft(record: Fields): Draft;
}

/** How one file's records become events. */
export interface Reading {
  /** The key that `toDraft` wants for one of the file's, if that is another. */
  readonly spell?: (key: string) => string;
  readonly staysText?: (key: string) => boolean;
  readonly toDraft: (record: Fields) => Draft;
  /** `toDraft` for rows that are not yet records. */
  readonly draftsFrom?: <Row>(access: RowAccess<Row>) => (row: Row) => Draft;
  /** Whether a session stands in for its user. */
  readonly sessionIsUser?: boolean;
  /** Whether `FileAdapter` wrote it, so that an empty text or an odd payload is what the event had. */
  readonly isOwn?: boolean;
}

/** What a tracker decoded, with the fields that an export keeps elsewhere than a request does. */
export function vendorDraft(vendor: string, decoded: UncheckedEvent, own: Partial<Draft>): Draft {
  const found = Object.assign(decoded, own);
  const { id, name, sessionId, timestamp, payload, kind = 'track', anonymousId, context } = found;
  const userId = firstOf(found.userId, anonymousId);
  const draft: Draft = {
    id,
    name,
    userId,
    sessionId,
    timestamp,
    payload,
    vendor,
    kind,
    anonymousId,
    context,
  };
  if (found.page) draft.page = toPageInfo(found.page);
  return draft;
}

/** The first value that is not empty. */
export function firstOf(...values: unknown[]): unknown {
  return values.find((value) => value !== undefined && value !== null && value !== '');
}

/** An object, which a warehouse may keep as JSON text. `key` names it in a message. */
export function objectIn(value: unknown, key: string): Fields {
  const object = typeof value === 'string' && value !== '' ? parseJson(value) : value;
  if (isRecord(object)) return object;
  if (firstOf(object) === undefined) return {};
  throw new BadRow(`Its ${key} must be an object, but is ${show(object)}.`);
}

/** Splits a record into the fields that have a prefix, without it, and the others. */
export function splitPrefix(record: Fields, prefix: RegExp): [inner: Fields, others: Fields] {
  const entries = Object.entries(record);
  const inner = entries.filter(([key]) => prefix.test(key));
  return [
    Object.fromEntries(inner.map(([key, value]) => [key.replace(prefix, ''), value])),
    Object.fromEntries(entries.filter(([key]) => !prefix.test(key))),
  ];
}
