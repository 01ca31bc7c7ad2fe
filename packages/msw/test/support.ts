import { defineJourney } from '@synode/core';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll } from 'vitest';

/** An msw server for one test file. A request that no handler takes fails. */
export function useServer(...handlers) {
  const server = setupServer(...handlers);
  // msw 3 renamed the option, and each version ignores the other's name.
  beforeAll(() => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' }));
  afterEach(() => server.resetHandlers());
  afterAll(() => server.close());
  return server;
}

export const visit = defineJourney({
  id: 'visit',
  steps: [
    { event: 'page_view', payload: { title: 'Café 🎉' } },
    { event: 'purchase', payload: ({ random }) => ({ total: random.int(1, 100) }) },
  ],
});
