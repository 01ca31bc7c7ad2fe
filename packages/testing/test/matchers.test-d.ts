import { defineJourney } from '@synode/core';
import { createSynode, eventsFrom, type SynodeMatchers } from '@synode/testing';
import { expect, expectTypeOf, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';

declare const matchers: SynodeMatchers<'result'>;

const order = z.object({ total: z.number() });
const journey = defineJourney({
  id: 'journey',
  steps: [{ event: 'view' }, { event: 'purchase', payload: () => ({ total: 5 }) }],
});

test('the matchers take what they document', () => {
  expectTypeOf(matchers.toPassSchema(order)).toEqualTypeOf<'result'>();
  matchers.toPassSchema({ purchase: order, view: z3.object({}) }, { unknownEvents: 'fail' });
  matchers.toPassSchema({ schema: { purchase: order }, mode: 'warn' }, { allowEmpty: true });
  matchers.toContainEvent('purchase', undefined, { times: 1 });
  matchers.toContainSequence(['view', { name: 'purchase', payload: { total: 5 } }]);
  matchers.toFollowJourney([journey], { complete: true, ignore: ['identify', /^\$/] });
  matchers.toHaveConversion(['view', 'purchase'], { max: 0.5 });
});

test('wrong arguments do not compile', () => {
  // @ts-expect-error A number is no schema.
  matchers.toPassSchema(42);
  // @ts-expect-error A map holds schemas.
  matchers.toMatchEventSchema({ purchase: { total: 5 } });
  // @ts-expect-error The count goes in the options.
  matchers.toContainEvent('purchase', 2);
  // @ts-expect-error A step has a name.
  matchers.toContainSequence([{ event: 'view' }]);
  // @ts-expect-error An id is no journey.
  matchers.toFollowJourney('journey');
  // @ts-expect-error A range needs a bound.
  matchers.toHaveConversion(['view', 'purchase'], {});
});

test("check's assertion gets the journey's events", () => {
  void createSynode(1).check(journey, { timeBudget: 100 }, ([event]) => {
    if (event?.name === 'purchase') expectTypeOf(event.payload.total).toExtend<number>();
  });
});

test('the checks of a real app take what they document, and no more', () => {
  const page = { path: expect.stringMatching(/^\/cart/) };
  matchers.toContainEvent('view', undefined, { page, userId: 7, kind: 'page', context: {} });
  matchers.toContainSequence([{ name: 'view', anonymousId: 'a', groupId: 7 }]);
  matchers.toMatchEvents(createSynode(1).collect(journey), { omit: ['total'], ignore: [/^gtm/] });
  matchers.toMatchEvents([
    { name: 'view', page },
    { name: 'purchase', payload: { total: 5 } },
  ]);
  matchers.toHaveNoEvents({ ignore: ['identify'] });
  matchers.toHaveNoPersonalData({ values: ['Ann', 1234], allow: ['a', /b/, { field: 'userId' }] });
  // @ts-expect-error The values go in the options.
  matchers.toHaveNoPersonalData(['Ann']);
  eventsFrom(vi.fn<(name: string, total: number) => void>(), {
    payload: (args) => ({ total: args[1] }),
  });
  eventsFrom([{ type: 'view' }], { name: ({ type }) => type });

  // @ts-expect-error A page has no such field.
  matchers.toContainSequence([{ name: 'view', page: { pathname: '/' } }]);
  // @ts-expect-error A record has no such field.
  eventsFrom([{ type: 'view' }], { name: ({ event }) => event });
  // @ts-expect-error A function that is not a mock has no calls.
  eventsFrom(() => undefined);
});
