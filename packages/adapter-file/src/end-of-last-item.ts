import { SynodeError } from '@synode/core/internal';
import { readEnds } from './read-ends.ts';

/** The byte at which a file's JSON array can be continued, or 0 if it has no items. */
export function endOfLastItem(path: string): number {
  const ends = readEnds(path, 4096);
  if (!ends) return 0;
  // In latin1, a character is a byte.
  const tail = ends.tail.toString('latin1').trimEnd();
  if (!ends.head.toString().trimStart().startsWith('[') || !tail.endsWith(']')) {
    throw new SynodeError('it does not hold a JSON array. Remove append, or use another path.');
  }
  const items = tail.slice(0, -1).trimEnd();
  return items.endsWith('[') ? 0 : ends.size - ends.tail.length + items.length;
}
