import type { Located } from '../events/located.ts';
import { advance, type Position } from './position.ts';

/** How far some events keep to the journeys. */
export interface Walk {
  /** The number of events that were allowed. */
  readonly taken: number;
  /** Where those events lead. */
  readonly position: Position;
}

/** A user who left the path, or stopped on it. */
export interface Departure extends Walk {
  readonly path: readonly Located[];
  readonly names: readonly string[];
}

/** Takes `names` one by one until one is not allowed. */
export function walk(start: Position, names: readonly string[]): Walk {
  let position = start;
  let taken = 0;
  for (const name of names) {
    const next = advance(position, name);
    if (!next) break;
    position = next;
    taken++;
  }
  return { taken, position };
}
