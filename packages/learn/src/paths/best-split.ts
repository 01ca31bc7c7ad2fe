// Finds the question about a user's history that best tells apart the visits to a state.
import { entryOf } from '@synode/core/internal/utils';
import { countUsers, maxBy, sample } from '../stats/counting.ts';
import {
  type Counts,
  effectOf,
  gainOf,
  groupOfLike,
  increment,
  isSignificant,
  sumOfRows,
  total,
} from '../stats/contingency.ts';
import { type Chain, type State, type Visit, wayIn } from './chain.ts';

/** A state is judged on about so many of its visits, which bounds the time for a split. */
const SAMPLE_SIZE = 4000;
/** A split must correct the next name for this share of all events. */
const MIN_EVENT_SHARE = 0.0007;
/** Or it must correct whether a name comes later, for this share of users. */
const MIN_REACH_SHARE = 0.005;
/** A state with more transitions than this adds more lines to the source, and must correct more. */
const USUAL_TRANSITIONS = 6;

/** A way to divide a state's visits in two. */
export interface Split {
  readonly state: State;
  /** Whether a visit goes to the new state. */
  readonly test: (visit: Visit) => boolean;
  readonly qualifier: readonly string[];
  /** Whether the test reads the state before, so that it no longer holds once that state is split. */
  readonly readsState: boolean;
  /** What it corrects, as a multiple of the least that is worth a state. */
  readonly benefit: number;
}

/** Some visits to one state, and their counts by the name that came next. */
interface Table {
  readonly rows: readonly { readonly visit: Visit; readonly column: number }[];
  readonly totals: Counts;
}

interface Question extends Pick<Split, 'test' | 'qualifier' | 'readsState'> {
  /** Those of the visits that it is true for. */
  readonly counts: Counts;
  /** How many yes-or-no choices were made to fit it. */
  readonly choices: number;
}

/** `wrongReach` has the bits of the names that too many or too few users get to. */
export function bestSplit(
  state: State,
  chain: Chain,
  { minUsers, wrongReach }: { minUsers: number; wrongReach: number },
): Split | undefined {
  const visits = sample(state.visits, Math.max(SAMPLE_SIZE, 20 * minUsers));
  const users = countUsers(visits);
  if (users < minUsers) return undefined;
  const scale = state.visits.length / visits.length;
  const table = tableOf(visits);
  const bySent = byHistory(table, 'sent', chain.historyNames);

  const leastEvents = MIN_EVENT_SHARE * chain.events;
  const forNextName = [
    ...byWayIn(table),
    ...bySent,
    ...byHistory(table, 'sentInSession', chain.historyNames),
  ]
    .filter(({ counts, choices }) =>
      isSignificant(gainOf(counts, table.totals), table.totals.length - 1, choices),
    )
    .map((question) => ({
      ...question,
      benefit: (scale * effectOf(question.counts, table.totals)) / leastEvents,
    }));

  // A state in a loop may lead to the same names whether or not the user has paid. But unless it
  // knows, too many users pay twice and too few at all, and the funnel is wrong.
  // Each further visit of a user is another chance to lose that fact, so it counts too, but less.
  const userShare = (): number =>
    Math.sqrt(countUsers(state.visits) * state.visits.length) / chain.starts.length;
  const forReach = reachTables(visits, chain.historyNames, wrongReach).flatMap(
    ({ counts, totals }, bit) => {
      // One user's visits have much the same future, so they count as one.
      if (!isSignificant((gainOf(counts, totals) * users) / visits.length, 1, 0)) return [];
      const benefit = (userShare() * effectOf(counts, totals)) / visits.length / MIN_REACH_SHARE;
      return { ...(bySent[bit] as Question), benefit };
    },
  );

  const hasUsers = (test: Split['test'], side: boolean): boolean =>
    countUsers(visits.filter((visit) => test(visit) === side)) >= minUsers;
  const cost = Math.max(table.totals.length / USUAL_TRANSITIONS, 1);
  const best = [...forNextName, ...forReach]
    .filter(({ benefit }) => benefit >= cost)
    .sort((a, b) => b.benefit - a.benefit)
    .find(({ test }) => hasUsers(test, true) && hasUsers(test, false));
  return best && { ...best, state, benefit: best.benefit / cost };
}

function tableOf(visits: readonly Visit[]): Table {
  const columns = new Map<number, number>();
  const nextColumn = (): number => columns.size;
  const rows = visits.map((visit) => ({
    visit,
    column: entryOf(columns, visit.nextName, nextColumn),
  }));
  const totals = new Float64Array(columns.size);
  for (const { column } of rows) increment(totals, column);
  return { rows, totals };
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** "Has the user sent this name before?", for each name. */
function byHistory(
  { rows, totals }: Table,
  history: 'sent' | 'sentInSession',
  names: readonly string[],
): Question[] {
  const questions = names.map((name, bit) => ({
    test: (visit: Visit) => (visit[history] & (1 << bit)) !== 0,
    qualifier: ['since', name],
    readsState: false,
    counts: new Float64Array(totals.length),
    choices: 0,
  }));
  for (const { visit, column } of rows) {
    for (let bits = visit[history]; bits !== 0; bits &= bits - 1) {
      increment((questions[lowestBit(bits)] as Question).counts, column);
    }
  }
  return questions;
}

/** For each name, how many visits have it later and how many do not: of those that had it before, and of all. */
function reachTables(
  visits: readonly Visit[],
  names: readonly string[],
  checked: number,
): { counts: Counts; totals: Counts }[] {
  if (checked === 0) return [];
  const countBits = (bitsOf: (visit: Visit) => number): Counts => {
    const counts = new Float64Array(names.length);
    for (const visit of visits) {
      for (let bits = bitsOf(visit) & checked; bits !== 0; bits &= bits - 1)
        increment(counts, lowestBit(bits));
    }
    return counts;
  };
  const before = countBits(({ sent }) => sent);
  const later = countBits(({ sentLater }) => sentLater);
  const both = countBits(({ sent, sentLater }) => sent & sentLater);
  const pair = (yes = 0, all = 0): Counts => Float64Array.of(yes, all - yes);
  return names.map((_, bit) => ({
    counts: pair(both[bit], before[bit]),
    totals: pair(later[bit], visits.length),
  }));
}

interface WayIn {
  readonly example: Visit;
  readonly counts: Counts;
}

/** "Did the user come by one of these transitions?", for each alone, and for the best group. */
function byWayIn({ rows, totals }: Table): Question[] {
  const ways = new Map<number, WayIn>();
  for (const { visit, column } of rows) {
    const key = wayIn(visit);
    if (!ways.has(key)) ways.set(key, { example: visit, counts: new Float64Array(totals.length) });
    increment((ways.get(key) as WayIn).counts, column);
  }
  const toQuestion = (group: readonly WayIn[], choices: number): Question => {
    const keys = new Set(group.map(({ example }) => wayIn(example)));
    return {
      test: (visit) => keys.has(wayIn(visit)),
      qualifier: describe(maxBy(group, ({ counts }) => total(counts))),
      readsState: true,
      counts: sumOfRows(group, totals.length),
      choices,
    };
  };
  const all = [...ways.values()];
  return [
    toQuestion(groupOfLike(all, totals), all.length),
    ...all.map((way) => toQuestion([way], 0)),
  ];
}

function describe(way: WayIn | undefined): string[] {
  if (!way?.example.previous) return ['first'];
  const { previous, entry } = way.example;
  return entry.startsSession ? ['returning'] : ['after', previous.entry.name];
}
