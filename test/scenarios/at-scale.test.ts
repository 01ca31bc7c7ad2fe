// Checks that need too many events for the unit tests.
import { collect, defineJourney } from '@synode/core';
import { billing, media, saas, shop } from '@synode/fixtures';
import '@synode/vitest/setup';
import { expect, test } from 'vitest';

test("100,000 events of each scenario have no personal data but an invitation's address", () => {
  for (const scenario of [shop, saas, media, billing]) {
    const events = collect(scenario.journeys, { users: 100_000, maxEvents: 100_000, seed: 1 });
    expect(events).toHaveLength(100_000);
    if (scenario === saas) expect(events).not.toHaveNoPersonalData();
    expect(events).toHaveNoPersonalData({
      values: ['Ann Lee', '+1 415 555 2671'],
      allow: [{ event: 'invite_send', field: 'payload.email' }],
    });
  }
});

test('toHaveNoPersonalData reads a text of 20 MB to its end', () => {
  const text = `Bearer of a token: ${'A1'.repeat(10_000_000)} ann@example.com`;
  expect(() => expect([{ name: 'upload', payload: { text } }]).toHaveNoPersonalData()).toThrow(
    'has an e-mail address in payload.text',
  );
});

test('a search gives up sooner where users have many events', ({ synode }) => {
  const long = defineJourney({
    id: 'long',
    steps: [
      { event: 'tick', repeat: 50_000 },
      { event: 'never', chance: 0 },
    ],
  });
  expect(() => synode.event(long, 'never')).toThrow('none of 20 users');
});
