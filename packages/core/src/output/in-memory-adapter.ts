import type { Event } from '../events/event.ts';
import type { OutputAdapter } from './output-adapter.ts';

/** Keeps events in an array. */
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
