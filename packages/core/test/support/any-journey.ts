import { defineJourney } from '@synode/core';
import fc from 'fast-check';

const constantOrFunction = (numbers) =>
  fc.oneof(
    { arbitrary: numbers, weight: 3 },
    { arbitrary: numbers.map((n) => () => n), weight: 1 },
  );

const range = (most) =>
  fc
    .tuple(fc.nat(most), fc.nat(most))
    .map(([a, b]) => ({ min: Math.min(a, b), max: Math.max(a, b) }));

const constantSpan = fc.oneof(
  fc.constantFrom(0, 1, 5_000, 3_600_000),
  fc
    .tuple(range(100_000), fc.constantFrom('uniform', 'normal', 'lognormal', 'exponential'))
    .map(([ends, distribution]) => ({ ...ends, distribution })),
  fc.constant({ quantiles: [0, 10, 10, 90_000] }),
);

const span = constantOrFunction(constantSpan);
const count = constantOrFunction(fc.oneof(fc.nat(2), range(3)));

const sometimes = (arbitrary) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, { arbitrary, weight: 1 });

const stepOptions = {
  chance: sometimes(constantOrFunction(fc.constantFrom(0, 0.5, 0.8, 1, true, false))),
  dropOff: sometimes(constantOrFunction(fc.constantFrom(0, 0.1, 0.3))),
  repeat: sometimes(count),
  timeSpan: sometimes(span),
  identify: sometimes(fc.boolean()),
};

const PAYLOADS = [undefined, { fixed: [1] }, ({ random }) => ({ drawn: random.int(0, 1e9) })];

const STATES = ['x', 'y', 'z'];

/** A state machine. The last transition of each state leads on, so there is always a way out. */
function machine(inner) {
  const transition = (to, weights) =>
    fc.record({
      to,
      weight: sometimes(constantOrFunction(weights)),
      timeSpan: sometimes(span),
      newSession: sometimes(fc.boolean()),
    });
  const any = transition(fc.constantFrom(...STATES, undefined), fc.constantFrom(0, 1, false));
  const state = (index) => {
    const onward = transition(fc.constantFrom(STATES[index + 1], undefined), fc.constant(2));
    const next = fc.tuple(fc.array(any, { maxLength: 2 }), onward).map((list) => list.flat());
    return fc.record({ steps: inner, next: fc.option(next, { nil: undefined }) });
  };
  const states = fc.record(Object.fromEntries(STATES.map((name, index) => [name, state(index)])));
  return fc.record({ start: fc.constantFrom(...STATES), states, ...stepOptions });
}

/** Steps of every kind. Few names, so that one name often stands in several places. */
function steps(depth, minLength = 1) {
  const event = fc.record({
    event: fc.constantFrom('a', 'b', 'c', 'd', 'e'),
    payload: fc.constantFrom(...PAYLOADS),
    ...stepOptions,
  });
  if (depth === 0) return fc.array(event, { minLength, maxLength: 3 });
  const option = fc.record({
    weight: sometimes(constantOrFunction(fc.integer({ min: 1, max: 5 }))),
    steps: steps(depth - 1, 0),
  });
  const step = fc.oneof(
    { arbitrary: event, weight: 3 },
    fc.record({ steps: steps(depth - 1), ...stepOptions }),
    fc.record({ branch: fc.array(option, { minLength: 1, maxLength: 3 }), ...stepOptions }),
    machine(steps(depth - 1, 0)),
  );
  return fc.array(step, { minLength, maxLength: 4 });
}

const definition = fc.record({
  steps: steps(2),
  timeSpan: sometimes(span),
  chance: sometimes(constantOrFunction(fc.constantFrom(0.5, 1))),
  sessions: sometimes(count),
  sessionGap: sometimes(span),
  needsPrevious: fc.boolean(),
});

/** A list of one to three journeys that uses every option. No payload reads `now`. */
export const anyJourneys = fc.array(definition, { minLength: 1, maxLength: 3 }).map((list) =>
  list.map(({ needsPrevious, ...journey }, index) =>
    defineJourney({
      id: `journey-${index}`,
      requires: needsPrevious && index > 0 ? [`journey-${index - 1}`] : [],
      ...journey,
    }),
  ),
);

/** `anyJourneys`, of which some are anonymous. */
export const anyAnonymousJourneys = fc
  .tuple(anyJourneys, fc.integer({ min: 1, max: 7 }))
  .map(([list, bits]) =>
    list.map((one, index) => ({ ...one, anonymous: !!((bits >> index) & 1) })),
  );
