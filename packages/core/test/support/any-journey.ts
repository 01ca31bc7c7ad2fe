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

const span = fc.oneof(
  fc.constantFrom(0, 1, 5_000, 3_600_000),
  fc
    .tuple(range(100_000), fc.constantFrom('uniform', 'normal', 'lognormal', 'exponential'))
    .map(([ends, distribution]) => ({ ...ends, distribution })),
);

const sometimes = (arbitrary) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, { arbitrary, weight: 1 });

const stepOptions = {
  chance: sometimes(constantOrFunction(fc.constantFrom(0, 0.5, 0.8, 1))),
  dropOff: sometimes(constantOrFunction(fc.constantFrom(0, 0.1, 0.3))),
  repeat: sometimes(fc.oneof(fc.nat(2), range(3))),
  timeSpan: sometimes(span),
};

const PAYLOADS = [undefined, { fixed: [1] }, ({ random }) => ({ drawn: random.int(0, 1e9) })];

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
  );
  return fc.array(step, { minLength, maxLength: 4 });
}

const definition = fc.record({
  steps: steps(2),
  timeSpan: sometimes(span),
  chance: sometimes(constantOrFunction(fc.constantFrom(0.5, 1))),
  sessions: sometimes(fc.oneof(fc.nat(2), range(3))),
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
