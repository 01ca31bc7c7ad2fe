import { nearest } from '@synode/core/internal';
import { isSame } from '../events/differences.ts';
import type { Located } from '../events/seen-event.ts';
import { count, quote } from '../explain/words.ts';
import type { Position } from './position.ts';
import { walk, type Walk } from './walk.ts';

const MAX_GUESSES = 20;

/** A user who left the path, or stopped on it. */
export interface Departure extends Walk {
  readonly path: readonly Located[];
}

/** One edit of a user's events, and what it says about them if it helps. */
type Repair = readonly [names: string[], cause: string];

/** The likely cause of a wrong event: the one small repair after which the user gets furthest. */
export function diagnose(
  departure: Departure,
  start: Position,
  known: ReadonlySet<string>,
): string | undefined {
  const { path, taken, position } = departure;
  const wrong = path[taken]?.event.name;
  if (wrong === undefined) return undefined;
  if (!known.has(wrong)) {
    const similar = nearest(wrong, position.next.keys()) ?? nearest(wrong, known);
    return similar
      ? `No step has this name. Is it a misspelt ${quote(similar)}?`
      : `No step has this name. If it may come anywhere, pass { ignore: [${quote(wrong)}] }.`;
  }

  let best: string | undefined;
  let fewestLeft = path.length - taken;
  for (const [names, cause] of repairs(departure, wrong)) {
    const after = walk(start, names);
    const left = names.length - after.taken + (after.position.canEnd ? 0 : 0.5);
    if (left < fewestLeft) [best, fewestLeft] = [cause, left];
  }
  return best;
}

/** The likelier repairs come first, and win a tie. */
function* repairs({ path, taken, position }: Departure, wrong: string): Generator<Repair> {
  const names = path.map(({ event }) => event.name);
  const at = (step: number): string => `events[${String(path[step]?.index)}]`;
  const moved = (from: number, to: number): Repair => [
    names.toSpliced(from, 1).toSpliced(to, 0, names[from] as string),
    `Wrong order: ${at(from)} ${quote(names[from])} belongs before ${at(to)} ${quote(names[to])}.`,
  ];
  const expected = [...position.next.keys()].slice(0, MAX_GUESSES);

  if (names[taken - 1] === wrong) {
    const inRow = taken - names.slice(0, taken).findLastIndex((name) => name !== wrong);
    const surplus = names.slice(taken).findIndex((name) => name !== wrong);
    yield [
      names.toSpliced(taken, surplus === -1 ? Infinity : surplus),
      inRow === 2
        ? `It came twice in a row, at ${at(taken - 1)} and ${at(taken)}. A double fire?`
        : `It may come only ${count(inRow - 1, 'time')} in a row here. A double fire?`,
    ];
  }
  // A double fire can pass as the start of another visit, and only show a few events later.
  const twin = path.slice(0, taken).findLastIndex(({ event }, step) => {
    const before = path[step - 1]?.event;
    return before?.name === event.name && isSame(before.payload, event.payload);
  });
  if (twin !== -1) {
    const cause = `${quote(names[twin])} came twice, at ${at(twin - 1)} and ${at(twin)}. A double fire?`;
    yield [names.toSpliced(twin, 1), cause];
  }
  if (taken > 0) yield moved(taken, taken - 1);
  for (const name of expected) {
    const later = names.indexOf(name, taken);
    if (later !== -1) yield moved(later, taken);
  }
  for (const name of expected) {
    yield [names.toSpliced(taken, 0, name), `${quote(name)} is missing before it.`];
  }
  const earlier = names.slice(0, taken).lastIndexOf(wrong);
  if (earlier !== -1) {
    yield [names.toSpliced(taken, 1), `It already came at ${at(earlier)}. A double fire?`];
  }
}
