import { nearest } from '@synode/core/internal';
import { quote } from '../explain/words.ts';
import type { Position } from './position.ts';
import { REPAIRS, type Repair } from './repairs.ts';
import { walk, type Departure } from './walk.ts';

/**
 * The likely causes of a wrong event: the small repairs after which the user gets furthest. Names
 * alone often cannot tell a double fire from a missing event, so each kind that ties is given.
 */
export function diagnose(
  departure: Departure,
  start: Position,
  known: ReadonlySet<string>,
): string[] {
  const { names, taken, position } = departure;
  const wrong = names[taken];
  if (wrong === undefined) return [];
  if (!known.has(wrong)) {
    const similar = nearest(wrong, position.next.keys()) ?? nearest(wrong, known);
    return [
      similar
        ? `No step has this name. Is it a misspelt ${quote(similar)}?`
        : `No step has this name. If it may come anywhere, pass { ignore: [${quote(wrong)}] }.`,
    ];
  }

  const bests = REPAIRS.map((kind) => bestOf(kind(departure, start), start, names.length - taken));
  const fewest = Math.min(...bests.map(({ left }) => left));
  return bests.flatMap(({ left, cause }) => (cause && left === fewest ? cause : []));
}

/** The first repair that leaves the fewest events unexplained, if that is fewer than `left`. */
function bestOf(
  repairs: Iterable<Repair>,
  start: Position,
  left: number,
): { left: number; cause?: string } {
  let best: { left: number; cause?: string } = { left };
  for (const [names, cause] of repairs) {
    const after = walk(start, names);
    const left = names.length - after.taken + (after.position.canEnd ? 0 : 0.5);
    if (left < best.left) best = { left, cause };
    if (left === 0) break;
  }
  return best;
}
