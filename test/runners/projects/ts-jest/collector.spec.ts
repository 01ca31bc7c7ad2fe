import { expect, test } from '@jest/globals';
import { defineJourney } from '@synode/core';
import { fakerFor } from '@synode/core/faker';
import { synode } from '@synode/jest';
import { startCollector } from '@synode/msw/node';

const signUp = defineJourney({
  id: 'sign-up',
  steps: [
    { event: 'sign_up', payload: (context) => ({ email: fakerFor(context).internet.email() }) },
  ],
});

test('typed events from faker reach a collector', async () => {
  const collector = startCollector({ url: 'http://localhost/ingest' });
  try {
    await synode.generate(signUp, { users: 3, adapter: collector.adapter() });
    const payload = { email: expect.stringContaining('@') };
    expect(collector).toContainEvent('sign_up', payload, { times: 3 });
    // @ts-expect-error ts-jest checks types, and a number is no schema.
    expect(() => expect(collector).toPassSchema(42)).toThrow('expected a schema');
  } finally {
    collector.close();
  }
});
