import { groupBy } from '@synode/core/internal/utils';
import { clipped } from '../stats/clipping.ts';
import { sample, sum } from '../stats/counting.ts';
import { ksDistance, type Sorted, valueAt } from '../stats/distances.ts';
import { fitQuantiles } from '../stats/quantiles.ts';
import type { Visit } from './chain.ts';
import type { Transition, Transitions } from './transitions.ts';

/** About so many waits are sampled to fit quantiles, and to compare two transitions. */
const [FITTED_SIZE, COMPARED_SIZE] = [10_000, 1000];
/** How far a transition's waits must be from the others between its events, to get their own. */
const OWN_WAIT_DISTANCE = 0.25;

/** With fewer quantiles than this, a fit is left as it is. */
const SHORT_FIT = 8;

/** The units that a log's times may be cut to, in seconds. */
const UNITS = [86_400, 3600, 60, 1];

/** Quantiles of seconds, or else of `unit`. Then each wait is rounded down to a whole number. */
export interface Span {
  readonly quantiles: readonly number[];
  readonly unit?: number;
}

/** The wait of some transitions between the same two events. */
export interface Wait {
  readonly span: Span;
  /** The most common first. */
  readonly transitions: readonly [Transition, ...Transition[]];
}

export interface Waits {
  readonly own: readonly Wait[];
  /** For transitions that too few users made: within a session, and to a new one. */
  readonly usual: Span | undefined;
  readonly betweenSessions: Span | undefined;
}

export function learnWaits(transitions: Transitions, minUsers: number): Waits {
  const all = [...transitions.values()]
    .flat()
    .filter(({ to }) => to)
    .sort((a, b) => b.visits.length - a.visits.length);
  const pairs = groupBy(all, ({ from, to, newSession }) =>
    JSON.stringify([from.event, to?.event, newSession]),
  );
  const isCommon = (group: readonly Transition[]): boolean => hasUsers(group, minUsers);
  const groups = [...pairs.values()].flatMap((pair) => cluster(pair, minUsers));
  const rare = groups.filter((group) => !isCommon(group)).flat();

  const fallback = (newSession: boolean): Span | undefined => {
    const isKind = (one: Transition): boolean => one.newSession === newSession;
    const group = rare.filter(isKind);
    if (group.length === 0) return undefined;
    return fitSpan(secondsOf(isCommon(group) ? group : all.filter(isKind), minUsers));
  };
  return {
    own: groups
      .filter(isCommon)
      .map((group) => ({ span: fitSpan(secondsOf(group, minUsers)), transitions: group })),
    usual: fallback(false),
    betweenSessions: fallback(true),
  };
}

function hasUsers(group: readonly Transition[], minUsers: number): boolean {
  const users = new Set<number>();
  return group.some(({ visits }) => visits.some(({ user }) => users.add(user).size >= minUsers));
}

function fitSpan(seconds: Sorted): Span {
  // Quantiles are even between neighbours, so they cannot say "0 or 1 day, and nothing in between".
  const hasTies = [0.1, 0.3, 0.5, 0.7, 0.85].some(
    (share) => valueAt(seconds, share) === valueAt(seconds, share + 0.1),
  );
  const unit = UNITS.find((one) => hasTies && seconds.every((value) => value % one === 0));
  const quantiles = fitQuantiles(seconds);
  if (!unit || quantiles.length < SHORT_FIT) return { quantiles };
  return { quantiles: fitQuantiles(spreadTies(seconds.map((value) => value / unit))), unit };
}

/** Spreads equal whole numbers evenly up to the next one, so that rounding down gives them back. */
function spreadTies(values: Sorted): Sorted {
  let [first, end] = [0, 0];
  return values.map((value, index) => {
    if (index === end) first = index;
    while (values[end] === value) end++;
    return value + (index - first + 0.5) / (end - first);
  });
}

type Group = [Transition, ...Transition[]];

/** Each transition joins the first group whose waits are like its own. */
function cluster(pair: Group, minUsers: number): Group[] {
  if (pair.length === 1) return [pair];
  const groups: { members: Group; seconds: Sorted }[] = [];
  for (const transition of pair) {
    if (groups[0] && !hasUsers([transition], minUsers)) {
      groups[0].members.push(transition);
      continue;
    }
    const seconds = secondsOf([transition], minUsers, COMPARED_SIZE);
    const limit = OWN_WAIT_DISTANCE + 1.5 / Math.sqrt(seconds.length);
    const like = groups.find((group) => ksDistance(seconds, group.seconds) < limit);
    if (like) like.members.push(transition);
    else groups.push({ members: [transition], seconds });
  }
  return groups.map(({ members }) => members);
}

function secondsOf(group: readonly Transition[], minUsers: number, size = FITTED_SIZE): Sorted {
  const share = size / sum(group, ({ visits }) => visits.length);
  const waits = group
    .flatMap(({ visits }) => sample(visits, share * visits.length))
    .map(({ user, entry, next }) => ({
      user,
      value: Math.round((next as Visit).entry.time - entry.time) / 1000,
    }));
  // Waits have long tails, so far fewer of them are clipped than of amounts.
  return clipped(waits, minUsers, 1 / 25);
}
