import {
  collect,
  type CollectOptions,
  type Context,
  createRandom,
  defineGroup,
  defineJourney,
  definePersona,
  type EventOf,
  type FaultOptions,
  generate,
  type Journeys,
  type PersonaDefinition,
  type Step,
  stream,
  type TraitsOf,
} from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

interface Ledger {
  paid: number;
}

const owner = definePersona({
  id: 'owner',
  traits: ({ random }) => ({ plan: random.weighted({ free: 8, pro: 2 }), age: 30 }),
  state: ({ traits }): Ledger => ({ paid: traits.age }),
});
const teams = defineGroup({ id: 'teams', size: 3, traits: ({ now }) => ({ cancelsAt: now }) });

const subscription = defineJourney({
  id: 'subscription',
  persona: owner,
  groups: teams,
  state: ({ userState }) => ({ due: userState.paid }),
  timeSpan: ({ state }) => state.due,
  sessions: ({ traits }) => ({ min: 1, max: traits.age }),
  sessionGap: { quantiles: [1, 2] },
  chance: ({ group }) => group.member === 0,
  steps: [
    {
      start: 'trial',
      states: {
        trial: { steps: [{ event: 'trial_started' }], next: [{ to: 'deciding' }, { weight: 7 }] },
        deciding: { next: [{ to: 'active', timeSpan: ({ group }) => +group.traits.cancelsAt }] },
        active: {
          steps: [{ event: 'paid', payload: ({ userState }) => ({ invoice: ++userState.paid }) }],
          next: [{ to: 'active', weight: ({ traits }) => traits.plan === 'pro' }, { to: 'gone' }],
        },
        gone: { steps: [{ branch: [{ steps: [{ event: 'cancelled' }] }] }] },
      },
    },
  ],
});
const plain = defineJourney({ id: 'plain', steps: [{ event: 'a' }] });

test("a machine's events are typed", () => {
  type Sent = EventOf<typeof subscription>;
  expectTypeOf<Sent['name']>().toEqualTypeOf<'trial_started' | 'paid' | 'cancelled'>();
  expectTypeOf<Extract<Sent, { name: 'paid' }>['payload']>().toEqualTypeOf<{ invoice: number }>();
  expectTypeOf<Sent['groupId']>().toEqualTypeOf<string | undefined>();
});

test('a start or a to that names no state does not compile, at any depth', () => {
  defineJourney({
    id: 'x',
    // @ts-expect-error There is no state "tow".
    steps: [{ start: 'one', states: { one: { next: [{ to: 'tow' }] }, two: {} } }],
  });
  // @ts-expect-error There is no state "two".
  defineJourney({ id: 'x', steps: [{ start: 'two', states: { one: {} } }] });
  const inner = { start: 'in', states: { in: { next: [{ to: 'out' }] } } } as const;
  // @ts-expect-error The state "out" is the outer machine's.
  defineJourney({ id: 'x', steps: [{ start: 'out', states: { out: { steps: [inner] } } }] });
  // @ts-expect-error Likewise in a branch, in a group.
  defineJourney({ id: 'x', steps: [{ steps: [{ branch: [{ steps: [inner] }] }] }] });
  defineJourney({
    id: 'x',
    // @ts-expect-error Likewise beside a function of the context.
    steps: [
      { start: 'one', states: { one: { next: [{ to: 'tow', weight: ({ now }) => +now }] } } },
    ],
  });
});

test('names that are only strings are left to the check at run time', () => {
  const states = { one: { steps: [{ event: 'a' }], next: [{ to: 'one' }, {}] } };
  defineJourney({ id: 'x', steps: [{ start: 'one', states }] });
  const built: Record<string, { steps: Step[] }> = {};
  defineJourney({ id: 'x', steps: [{ start: 'any', states: built }] });
});

test('userState and group are inferred, and a step that does not know them still fits', () => {
  const reused: Step<unknown, { age: number }> = {
    event: 'b',
    chance: ({ traits }) => traits.age > 1,
  };
  defineJourney({
    id: 'x',
    persona: owner,
    groups: teams,
    steps: [
      reused,
      {
        event: 'a',
        payload: ({ userState, group }) => {
          expectTypeOf(userState).toEqualTypeOf<Ledger>();
          expectTypeOf(group.traits).toEqualTypeOf<{ readonly cancelsAt: Date }>();
          // @ts-expect-error A group is read-only.
          group.traits.cancelsAt = new Date();
          return {};
        },
      },
      {
        event: 'c',
        payload: fromSchema(z.object({ n: z.number() }), ({ userState }) => {
          expectTypeOf(userState).toEqualTypeOf<Ledger>();
          return { n: userState.paid };
        }),
      },
    ],
  });
});

test("a run's traits are some of the persona's", async () => {
  expectTypeOf<TraitsOf<typeof subscription>>().toEqualTypeOf<{
    plan: 'free' | 'pro';
    age: number;
  }>();
  collect(subscription, { traits: { plan: 'pro' }, persona: owner, groups: teams });
  // @ts-expect-error There is no such plan.
  collect(subscription, { traits: { plan: 'gold' } });
  // @ts-expect-error There is no such trait, though one journey has no persona.
  stream([plain, subscription], { traits: { paln: 'pro' } });
  // @ts-expect-error An age is a number.
  await generate([subscription], { traits: { age: '30' } });
});

test('options with no type arguments fit every journey', () => {
  const faults: FaultOptions = { duplicate: { rate: 0.1, after: 5 }, events: ['paid'] };
  const options: CollectOptions = { users: 2, faults };
  collect(subscription, options);
  const narrower: CollectOptions<EventOf<typeof subscription>> = options;
  collect(subscription, narrower);
});

test('a generic function can still define a journey', () => {
  const named = <Name extends string>(event: Name) =>
    defineJourney({ id: 'x', steps: [{ event }] });
  expectTypeOf(collect(named('a'))[0]!.name).toEqualTypeOf<'a'>();
  expectTypeOf([
    <P extends object>(made: P) =>
      defineJourney({ id: 'x', steps: [{ steps: [{ event: 'a', payload: () => made }] }] }),
    <const Steps extends readonly Step[]>(steps: Steps) => defineJourney({ id: 'x', steps }),
    <S extends Step>(step: S) => defineJourney({ id: 'x', steps: [step, { event: 'a' }] }),
    <Traits>(persona: PersonaDefinition<Traits>, steps: Step<unknown, Traits>[]) =>
      defineJourney({ id: 'x', persona, steps }),
    <J extends Journeys>(journeys: J, options: CollectOptions<EventOf<J>>) =>
      collect(journeys, options),
    <J extends Journeys>(journeys: J) => collect(journeys, { users: 2 }),
  ]).toBeArray();
});

test('a context made by hand needs no userState or group', () => {
  const user = {
    random: createRandom(1),
    dataset: () => [],
    now: new Date(),
    userId: 'u',
    userIndex: 0,
  };
  const context: Context<undefined> = { ...user, state: undefined, traits: {}, sessionId: 's' };
  owner.traits(user);
  plain.state?.(context);
  const steps: readonly Step[] = plain.steps;
  defineJourney({ ...subscription, id: 'again', steps: [...subscription.steps, ...plain.steps] });
  expectTypeOf(steps).not.toBeAny();
  interface Extended<State> extends Context<State> {
    extra: number;
  }
  expectTypeOf<Extended<number>['state']>().toEqualTypeOf<number>();
});
