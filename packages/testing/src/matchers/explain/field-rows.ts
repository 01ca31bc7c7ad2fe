import { fieldOf, isRecord, nearest } from '@synode/core/internal';
import { clip, quote, typed, type Row } from './words.ts';

type Path = readonly (string | number)[];

/** A path within a payload, as in `payload.items[2].price`. */
export function payloadField(path: Path): string {
  return fieldOf(['payload', ...path]);
}

/** Which field is wrong and what it holds. For one that is missing, any key that is spelt like it. */
export function fieldRows(payload: unknown, path: Path, received: unknown): Row[] {
  const similar = received === undefined ? similarKey(payload, path) : undefined;
  return [
    ['field', clip(payloadField(path))],
    ['received', typed(received) + (similar ? `, but there is ${quote(similar)}` : '')],
  ];
}

function similarKey(payload: unknown, path: Path): string | undefined {
  const key = path.at(-1);
  const parent = path
    .slice(0, -1)
    .reduce((value, step) => (Object(value) as Record<string, unknown>)[step], payload);
  if (typeof key !== 'string' || !isRecord(parent) || Object.hasOwn(parent, key)) return undefined;
  return nearest(key, Object.keys(parent));
}
