import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineJourney } from '@synode/core';
import { expect, test } from '@synode/playwright';
import { checkout, products } from '../support.cjs';

const nothing = () => {};

test('runs the actions one after another, each as a step', async ({ synode }) => {
  const seen = [];
  const actions = {
    view: (event) => nextTurn().then(() => seen.push(event)),
    purchase: (event) => seen.push(event),
  };
  const played = await synode.play(checkout, actions, { complete: true });

  expect(seen).toEqual(played);
  expect(played).toFollowJourney(checkout, { complete: true });
  expect(synode.dataset(products)).toContainEqual({
    id: played[0].payload.sku,
    price: played[1].payload.total,
  });
});

test('a user may drop off, unless a complete one is asked for', async ({ synode }) => {
  const lengths = { any: new Set(), complete: new Set() };
  for (let label = 0; label < 40; label++) {
    const { play, collect } = synode.fork(label);
    const played = await play(checkout, { view: nothing });
    expect(played).toEqual(collect(checkout));
    lengths.any.add(played.length);
    lengths.complete.add((await play(checkout, { view: nothing }, { complete: true })).length);
  }
  expect(lengths).toEqual({ any: new Set([1, 2]), complete: new Set([2]) });
});

test('skips users who do nothing', async ({ synode }) => {
  const rare = defineJourney({ id: 'rare', chance: 0.01, steps: [{ event: 'view' }] });
  expect(await synode.play(rare, { view: nothing })).toHaveLength(1);
});

test('stops at an action that fails', async ({ synode }) => {
  let bought = false;
  const actions = {
    view: () => Promise.reject(new Error('Gone')),
    purchase: () => (bought = true),
  };
  await expect(synode.play(checkout, actions, { complete: true })).rejects.toThrow('Gone');
  expect(bought).toBe(false);
});

test('takes actions that other journeys need, and any event name', async ({ synode }) => {
  const odd = defineJourney({
    id: 'odd',
    steps: [{ event: '__defineGetter__' }, { event: 'view' }],
  });
  expect(await synode.play(odd, { view: nothing })).toHaveLength(2);
  await synode.play(checkout, { view: nothing, purchase: nothing, search: nothing });
});

test('refuses mistakes before any action runs', async ({ synode }) => {
  const view = () => Promise.reject(new Error('An action ran'));
  const never = defineJourney({ id: 'never', steps: [{ event: 'view', dropOff: 1 }] });
  for (const [args, message] of [
    [[checkout, { view, purchse: view }], 'no event "purchse". Did you mean "purchase"?'],
    [[checkout, { view, pay: view }], 'no event "pay". These have no action: purchase.'],
    [[checkout, { view, purchase: 'click' }], 'the action for "purchase" must be a function'],
    [[checkout, {}], 'there is no action'],
    [[checkout], 'the actions must be an object'],
    [[checkout, { view }, { completed: true }], 'Did you mean "complete"?'],
    [[never, { view }, { complete: true }], 'None of 10,000 users completes'],
  ]) {
    await expect(synode.play(...args)).rejects.toThrow(message);
  }
});

test('play follows a state machine, with the traits, groups and until of a run', async ({
  synode,
}) => {
  const paid = {
    event: 'paid',
    payload: ({ traits, group }) => ({ ...traits, seats: group.size }),
  };
  const states = { active: { steps: [paid], next: [{ to: 'active', timeSpan: 86_400_000 }] } };
  const persona = { id: 'payer', traits: () => ({ plan: 'free' }) };
  const renewing = defineJourney({ id: 'renewing', persona, steps: [{ start: 'active', states }] });
  const seen = [];
  await synode.play(
    renewing,
    { paid: ({ payload }) => seen.push(payload) },
    { traits: { plan: 'pro' }, groups: { id: 'teams', size: 3 }, until: new Date('2026-01-03') },
  );
  expect(seen).toEqual(Array(2).fill({ plan: 'pro', seats: 3 }));
});
