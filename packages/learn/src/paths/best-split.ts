// Finds the question about a user's history that best predicts where they go from a state.
import { countUsers, entryOf, maxBy, sample, sum } from '../stats/counting.ts';
import { type State, type Visit, wayIn, wayOut } from './chain.ts';

/** A state is judged on about so many of its visits, which bounds the time for a split. */
const SAMPLE_SIZE = Number(process.env.SS ?? 4000);

/** A way to divide a state's visits in two. */
export interface Split {
  readonly state: State;
  /** Whether a visit goes to the new state. */
  readonly test: (visit: Visit) => boolean;
  readonly qualifier: readonly string[];
  /** By how much the log becomes more likely, as a natural logarithm. */
  readonly gain: number;
}

export interface SplitRules {
  readonly historyNames: readonly string[];
  /** Each half must have had so many users. */
  readonly minUsers: number;
  /** A split must send at least so many events another way. */
  readonly minEffect: number;
}

/** How many of some visits left by each way out. */
type Counts = Float64Array;

interface Candidate extends Pick<Split, 'test' | 'qualifier'> {
  readonly counts: Counts;
  /** How many yes-or-no choices were made to fit it. The more, the more it gains by chance. */
  readonly choices: number;
}

/** The visits in a sample, each with the index of its way out. */
interface Table {
  readonly rows: readonly { visit: Visit; column: number }[];
  readonly totals: Counts;
}

export function bestSplit(state: State, rules: SplitRules): Split | undefined {
  const visits = sample(state.visits, Math.max(SAMPLE_SIZE, 20 * rules.minUsers));
  const table = tableOf(visits);
  const { totals } = table;
  if (totals.length < 2 || countUsers(visits) < rules.minUsers) return undefined;
  const scale = state.visits.length / visits.length;

  const best = [
    ...byWayIn(table),
    ...byHistory(table, 'sent', rules.historyNames),
    ...byHistory(table, 'sentInSession', rules.historyNames),
  ]
    .map((candidate) => ({ ...candidate, gain: gainOf(candidate.counts, totals) }))
    .filter(({ gain, choices }) => gain > gainByChance(totals.length - 1, choices))
    .filter(({ counts }) => scale * effectOf(counts, totals) >= rules.minEffect)
    .sort((a, b) => b.gain - a.gain)
    .find(({ test }) =>
      [true, false].every(
        (side) => countUsers(visits.filter((visit) => test(visit) === side)) >= rules.minUsers,
      ),
    );
  return best && { state, test: best.test, qualifier: best.qualifier, gain: best.gain * scale };
}

function tableOf(visits: readonly Visit[]): Table {
  const columns = new Map<number, number>();
  const nextColumn = (): number => columns.size;
  const rows = visits.map((visit) => ({
    visit,
    column: entryOf(columns, wayOut(visit), nextColumn),
  }));
  const totals = new Float64Array(columns.size);
  for (const { column } of rows) increment(totals, column);
  return { rows, totals };
}

function increment(counts: Counts, column: number, by = 1): void {
  counts[column] = (counts[column] ?? 0) + by;
}

/** "Has the user sent this name before?", for each name. */
function byHistory(
  { rows, totals }: Table,
  history: 'sent' | 'sentInSession',
  names: readonly string[],
): Candidate[] {
  const candidates = names.map((name, bit) => ({
    test: (visit: Visit) => (visit[history] & (1 << bit)) !== 0,
    qualifier: ['with', name],
    counts: new Float64Array(totals.length),
    choices: 0,
  }));
  for (const { visit, column } of rows) {
    for (let bits = visit[history]; bits !== 0; bits &= bits - 1) {
      increment((candidates[31 - Math.clz32(bits & -bits)] as Candidate).counts, column);
    }
  }
  return candidates;
}

interface WayIn {
  readonly example: Visit;
  readonly counts: Counts;
}

/** "Did the user come by one of these transitions?", for each alone, and for the best group. */
function byWayIn({ rows, totals }: Table): Candidate[] {
  const ways = new Map<number, WayIn>();
  for (const { visit, column } of rows) {
    const create = (): WayIn => ({ example: visit, counts: new Float64Array(totals.length) });
    increment(entryOf(ways, wayIn(visit), create).counts, column);
  }
  const all = [...ways.values()];
  const countsOf = (group: readonly WayIn[]): Counts =>
    totals.map((_, column) => sum(group, ({ counts }) => counts[column] ?? 0));

  // As in k-means, each way in joins the half that explains it better.
  let group = [maxBy(all, ({ counts }) => gainOf(counts, totals)) as WayIn];
  for (let round = 0; round < 3; round++) {
    const inside = countsOf(group);
    const [ours, theirs] = [logShares(inside), logShares(minus(totals, inside))];
    group = all.filter(({ counts }) => dot(counts, ours) > dot(counts, theirs));
  }
  // The new state gets the smaller half, and is named for it.
  if (2 * total(countsOf(group)) > rows.length) group = all.filter((way) => !group.includes(way));

  const toCandidate = (some: readonly WayIn[], counts: Counts, choices: number): Candidate => {
    const keys = new Set(some.map(({ example }) => wayIn(example)));
    const usual = maxBy(some, (way) => total(way.counts));
    return { test: (visit) => keys.has(wayIn(visit)), qualifier: describe(usual), counts, choices };
  };
  return [
    ...all.map((way) => toCandidate([way], way.counts, 0)),
    toCandidate(group, countsOf(group), all.length),
  ];
}

function describe(way: WayIn | undefined): string[] {
  if (!way?.example.previous) return ['first'];
  const { previous, entry } = way.example;
  return entry.startsSession ? ['returning'] : ['after', previous.entry.name];
}

const total = (counts: Counts): number => counts.reduce((all, count) => all + count, 0);

const minus = (totals: Counts, counts: Counts): Counts =>
  totals.map((count, column) => count - (counts[column] ?? 0));

const dot = (a: Counts, b: Counts): number =>
  a.reduce((all, value, column) => all + value * (b[column] ?? 0), 0);

/** Smoothed, so that one visit that goes a new way does not decide. */
function logShares(counts: Counts): Counts {
  const all = total(counts) + counts.length / 2;
  return counts.map((count) => Math.log((count + 0.5) / all));
}

const xLogX = (x: number): number => (x > 0 ? x * Math.log(x) : 0);

function gainOf(counts: Counts, totals: Counts): number {
  const gainAt = (inside: number, all: number): number =>
    xLogX(inside) + xLogX(all - inside) - xLogX(all);
  const cells = counts.reduce(
    (gain, count, column) => gain + gainAt(count, totals[column] ?? 0),
    0,
  );
  return cells - gainAt(total(counts), total(totals));
}

/** Twice the gain of a useless split has a chi-squared distribution. This is far in its tail. */
function gainByChance(degrees: number, choices: number): number {
  return (
    (degrees + Number(process.env.Z ?? 3) * Math.sqrt(2 * degrees) + 8) / 2 + choices * Math.LN2
  );
}

/** How many visits of the smaller half would have gone another way without the split. */
function effectOf(counts: Counts, totals: Counts): number {
  const share = total(counts) / total(totals);
  return total(counts.map((count, column) => Math.abs(count - share * (totals[column] ?? 0)))) / 2;
}
