import { nearest } from '@synode/core/internal/utils';
import { isSame } from '../../events/differences.ts';
import type { Located } from '../../events/located.ts';
import { pluralize, quote } from '../../messages/format.ts';
import { type Deviation, type Position, walk } from './position.ts';

const MAX_GUESSES = 20;
/** A wrong event can look like part of another visit, and only show a few events later. */
const LOOK_BACK = 5;

/** One edit of a user's events, and what it says about them if it helps. */
export type Repair = readonly [names: string[], cause: string];

/** For each kind of mistake, the edits that could undo it, the likelier ones first. */
const REPAIRS: readonly ((deviation: Deviation, start: Position) => Iterable<Repair>)[] = [
  doubleFires,
  missingEvents,
  wrongOrders,
];

function* doubleFires({ path, names, taken }: Deviation): Generator<Repair> {
  const wrong = names[taken];
  const before = names.slice(0, taken);
  if (before.at(-1) === wrong) {
    const allowed = taken - 1 - before.findLastIndex((name) => name !== wrong);
    const surplus = names.slice(taken).findIndex((name) => name !== wrong);
    yield [
      names.toSpliced(taken, surplus === -1 ? Infinity : surplus),
      allowed === 1
        ? `It came twice in a row, at ${at(path[taken - 1])} and ${at(path[taken])}. A double fire?`
        : `It may come only ${pluralize(allowed, 'time')} in a row here. A double fire?`,
    ];
  }
  const duplicate = before.findLastIndex(
    (name, step) =>
      name === names[step - 1] && isSame(path[step - 1]?.event.payload, path[step]?.event.payload),
  );
  if (duplicate !== -1) {
    const places = `${at(path[duplicate - 1])} and ${at(path[duplicate])}`;
    yield [
      names.toSpliced(duplicate, 1),
      `${quote(names[duplicate])} came twice, at ${places}. A double fire?`,
    ];
  }
  const earlier = before.findLastIndex((name) => name === wrong);
  if (earlier !== -1) {
    yield [names.toSpliced(taken, 1), `It already came at ${at(path[earlier])}. A double fire?`];
  }
}

function* missingEvents({ path, names, taken }: Deviation, start: Position): Generator<Repair> {
  for (const step of stepsBackFrom(taken)) {
    const place = step === taken ? 'it' : named(path[step]);
    for (const name of expectedAt(walk(start, names.slice(0, step)).position)) {
      yield [names.toSpliced(step, 0, name), `${quote(name)} is missing before ${place}.`];
    }
  }
}

function* wrongOrders({ path, names, taken, position }: Deviation): Generator<Repair> {
  const moved = (from: number, to: number): Repair => [
    names.toSpliced(from, 1).toSpliced(to, 0, names[from] as string),
    `Wrong order: ${named(path[from])} belongs before ${named(path[to])}.`,
  ];
  if (taken > 0) yield moved(taken, taken - 1);
  for (const name of expectedAt(position)) {
    const later = names.indexOf(name, taken);
    if (later !== -1) yield moved(later, taken);
  }
  for (const step of stepsBackFrom(taken - 1)) if (step > 0) yield moved(step, step - 1);
}

function stepsBackFrom(step: number): number[] {
  return Array.from({ length: Math.min(step, LOOK_BACK) + 1 }, (_, back) => step - back);
}

function expectedAt({ next }: Position): string[] {
  return [...next.keys()].slice(0, MAX_GUESSES);
}

function at(located: Located | undefined): string {
  return `events[${String(located?.index)}]`;
}

function named(located: Located | undefined): string {
  return `${at(located)} ${quote(located?.event.name)}`;
}

/**
 * The likely causes of a wrong event: the small repairs after which the user gets furthest. Names
 * alone often cannot tell a double fire from a missing event, so each kind that ties is given.
 */
export function diagnose(
  deviation: Deviation,
  start: Position,
  known: ReadonlySet<string>,
): string[] {
  const { names, taken, position } = deviation;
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

  const bests = REPAIRS.map((kind) => bestOf(kind(deviation, start), start, names.length - taken));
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
