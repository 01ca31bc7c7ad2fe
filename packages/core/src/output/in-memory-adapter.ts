import type { Event } from '../events/event.ts';
import type { OutputAdapter } from './output-adapter.ts';

/**
 * Keeps events in an array.
 *
 * @example
 * ```ts
 * import { generate, InMemoryAdapter } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const adapter = new InMemoryAdapter();
 * await generate(shop.journeys, { users: 50, adapter });
 * console.log(adapter.events.length);
 * ```
 */
export class InMemoryAdapter<E extends Event = Event> implements OutputAdapter<E> {
  events: E[] = [];

  write(event: E): void {
    this.events.push(event);
  }

  /** Starts a new array. One that was read from `events` before keeps its events. */
  clear(): void {
    this.events = [];
  }
}
