import { groupBy } from '@synode/core/internal/utils';
import {
  call,
  type Expression,
  keyMaker,
  list,
  literal,
  literals,
  object,
  type Property,
  reference,
  shape,
} from '../code/expression.ts';
import { endingWith, seconds, whole } from '../code/helpers.ts';
import type { Module } from '../code/module.ts';
import type { State } from '../paths/chain.ts';
import type { Paths } from '../paths/learn-paths.ts';
import type { Transition } from '../paths/transitions.ts';
import type { Span, Wait } from '../paths/waits.ts';
import { sum, tallyBy } from '../stats/counting.ts';
import { percent } from '../stats/quantiles.ts';

/** The state that the rarest names share. */
const OTHER = 'other';

export function writeSpan({ quantiles, unit }: Span): Expression {
  if (unit === undefined) return call('seconds', seconds, literals(quantiles));
  const options = shape({ unit: literal(unit), quantiles: literals(quantiles) });
  return call('whole', whole, options as Expression<Required<Span>>);
}

/** The `states` step. `stepOf` gives the step that sends an event. */
export function writeMachine(
  module: Module,
  paths: Paths,
  stepOf: (name: string) => Expression,
): Expression {
  const { chain, transitions } = paths;
  const makeKey = keyMaker();
  const ordered = inReadingOrder(chain.states);
  const keys = new Map(
    chain.states.map((state) => [state, makeKey([state.event ?? OTHER, ...state.qualifier])]),
  );
  const nameOf = (state: State | undefined): Expression | undefined =>
    state && literal(keys.get(state) as string);

  const waitOf = writeWaits(module, paths, ordered);
  const weightsOf = writeWeights(module, paths);
  const states = ordered.map((state): Property => {
    const ways = transitions.get(state) ?? [];
    const weights = weightsOf(ways);
    const next = ways.map((way, index) =>
      shape(
        {
          to: nameOf(way.to),
          weight: weights[index],
          timeSpan: waitOf.get(way),
          newSession: way.newSession ? literal(true) : undefined,
        },
        'line',
      ),
    );
    const step = state.event === undefined ? sharedStep(state, stepOf) : stepOf(state.event);
    return [keys.get(state) as string, toState(step, ways.some(({ to }) => to) ? next : [])];
  });

  const starts = [...tallyBy(chain.starts, ({ state }) => state)];
  let start = nameOf(starts[0]?.[0]);
  if (starts.length > 1) {
    const key = makeKey(['start']);
    const next = starts.map(([state, { count }]) =>
      shape({ to: nameOf(state), weight: literal(percent(count, chain.starts.length)) }),
    );
    states.unshift([key, toState(undefined, next)]);
    start = literal(key);
  }
  return shape({ start, states: object(states, 'lines') }, 'lines');
}

/** The states of one event stand together, and the events are in the order that users first reach them. */
function inReadingOrder(states: readonly State[]): State[] {
  const firstReached = ({ visits }: State): number => {
    const firsts = visits.filter(({ user }, index) => user !== visits[index - 1]?.user);
    return sum(firsts, ({ position }) => position) / firsts.length;
  };
  return [...groupBy(states, ({ event }) => event).values()]
    .map((group) => ({ group, at: firstReached(group[0]) }))
    .sort((a, b) => a.at - b.at)
    .flatMap(({ group }) => group);
}

function toState(step: Expression | undefined, next: readonly Expression[]): Expression {
  return shape(
    {
      steps: step && list([step]),
      next: next.length === 0 ? undefined : list(next, next.length > 1 ? 'lines' : undefined),
    },
    next.length > 0 ? 'lines' : undefined,
  );
}

function sharedStep({ visits }: State, stepOf: (name: string) => Expression): Expression {
  const options = Array.from(
    tallyBy(visits, ({ entry }) => entry.name),
    ([name, { count }]) =>
      shape({ weight: literal(percent(count, visits.length)), steps: list([stepOf(name)]) }),
  );
  return shape({ branch: list(options) });
}

/** Declares `waits`, and returns the member for each transition that has one. */
function writeWaits(
  module: Module,
  { waits }: Paths,
  ordered: readonly State[],
): Map<Transition, Expression> {
  const makeKey = keyMaker();
  const place = ({ transitions: [{ from }] }: Wait): number => ordered.indexOf(from);
  const members = waits.own
    .toSorted((a, b) => place(a) - place(b))
    .map(({ span, transitions }) => {
      const [{ from, to, newSession }] = transitions;
      const key = makeKey([from.event ?? OTHER, newSession ? 'later' : 'to', to?.event ?? OTHER]);
      return { key, transitions, wait: writeSpan(span) };
    });
  module.constant(
    'waits',
    object(
      members.map(({ key, wait }) => [key, wait]),
      'lines',
    ),
    'How long users take from one event to the next.',
  );
  return new Map(
    members.flatMap(({ key, transitions, wait }) =>
      transitions.map((one) => [one, reference(wait, 'waits', key)]),
    ),
  );
}

/** Declares `endFactors`, and returns what gives the weights of one state's transitions. */
function writeWeights(
  module: Module,
  { endings }: Paths,
): (ways: readonly Transition[]) => Expression[] {
  const ranges = endings?.ranges ?? [];
  module.constant(
    'endFactors',
    list(ranges.map(({ upTo, factor }) => shape({ upTo: literal(upTo), factor: literal(factor) }))),
    'How much more likely a user is to end, while they have had up to so many events.',
  );
  const countOf = (way: Transition): number => endings?.counts.get(way) ?? way.visits.length;
  return (ways) => {
    const total = sum(ways, countOf);
    return (ways.length === 1 ? [] : ways).map((way) => {
      const weight = literal(percent(countOf(way), total));
      return endings?.counts.has(way) ? call('ending', endingWith(ranges), weight) : weight;
    });
  };
}
