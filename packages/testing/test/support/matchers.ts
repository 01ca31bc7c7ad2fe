import { defineJourney } from '@synode/core';
import { expect } from 'vitest';
import { matchers } from '../../src/internal.ts';

expect.extend(matchers);

/** Events from a line such as `'view cart bob:view'`, a second apart. The user is ann unless named. */
export function eventsIn(line, payloads = {}) {
  return line
    .split(' ')
    .filter(Boolean)
    .map((word, index) => {
      const [name, userId = 'ann'] = word.split(':').reverse();
      const timestamp = new Date(Date.UTC(2026, 0, 1, 0, 0, index));
      return { id: `e${index}`, name, userId, timestamp, payload: payloads[index] ?? {} };
    });
}

/** The message that an assertion fails with. */
export function failureOf(assertion) {
  try {
    assertion();
  } catch (error) {
    return error.message;
  }
  throw new Error('The assertion passed.');
}

export const checkout = defineJourney({
  id: 'checkout',
  steps: [
    { event: 'page_view' },
    { event: 'product_view', repeat: { min: 1, max: 4 } },
    { event: 'add_to_cart', dropOff: 0.4 },
    { event: 'coupon', chance: 0.2 },
    { event: 'begin_checkout' },
    {
      branch: [
        {
          weight: 9,
          steps: [{ event: 'purchase', payload: ({ random }) => ({ total: random.int(5, 400) }) }],
        },
        { weight: 1, steps: [{ event: 'payment_failed' }] },
      ],
    },
  ],
});
