import type { Event } from '@synode/core';
import { isRecord } from '@synode/core/internal/utils';

/** The fields that only some runs have, in the order of their CSV columns. */
export const ID_COLUMNS = ['anonymousId', 'groupId'] as const;
export type IdColumn = (typeof ID_COLUMNS)[number];

export const FIRST_COLUMNS = ['id', 'name', 'userId', 'sessionId', 'timestamp'];

const GENERATED_KEYS = new Set([...FIRST_COLUMNS, 'payload', ...ID_COLUMNS]);
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/**
 * The id columns of a file that starts with `event`. Only an event in the form of a generated one
 * gets any: programs that write captured or hand-made events with such keys rely on six columns.
 */
export function idColumnsFor(event: Event | undefined): IdColumn[] {
  if (!isRecord(event)) return [];
  const ids = ID_COLUMNS.filter((key) => event[key] !== undefined);
  const isGenerated =
    Object.keys(event).every((key) => GENERATED_KEYS.has(key)) &&
    ids.every((key) => typeof event[key] === 'string' && UUID.test(event[key]));
  return isGenerated ? ids : [];
}

/** The id columns of a file that starts with `text`. After `payload`, such a name is a payload path. */
export function idColumnsIn(text: string): IdColumn[] {
  const [beforePayload = ''] = text.split(/,payload|\n/, 1);
  return ID_COLUMNS.filter((key) => beforePayload.split(',').includes(key));
}
