import type { EventLike } from '@synode/core/internal/events';
import { isRecord, nearest } from '@synode/core/internal/utils';
import { fieldOf } from '@synode/core/internal/validation';
import { quote, type Row, showWithType, truncate } from './format.ts';

type Path = readonly (string | number)[];

/** Which field is wrong and what it holds. For one that is missing, any key that is spelt like it. */
export function fieldRows(event: EventLike, path: Path, received: unknown): Row[] {
  const similar = received === undefined ? similarKey(event, path) : undefined;
  return [
    ['field', truncate(fieldOf([...path]))],
    ['received', showWithType(received) + (similar ? `, but there is ${quote(similar)}` : '')],
  ];
}

function similarKey(event: unknown, path: Path): string | undefined {
  const key = path.at(-1);
  const parent = path
    .slice(0, -1)
    .reduce((value, step) => (Object(value) as Record<string, unknown>)[step], event);
  if (typeof key !== 'string' || !isRecord(parent) || Object.hasOwn(parent, key)) return undefined;
  return nearest(key, Object.keys(parent));
}
