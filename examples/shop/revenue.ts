import type { ShopEvent } from '@synode/fixtures';

/** The code under test: an example of whatever consumes your events. */
export function revenue(events: readonly ShopEvent[]): number {
  // By order, because an event may be delivered twice.
  const orders = new Map<string, number>();
  for (const { name, payload } of events) {
    if (name === 'purchase') orders.set(payload.orderId, payload.total);
  }
  return [...orders.values()].reduce((sum, total) => sum + total, 0);
}
