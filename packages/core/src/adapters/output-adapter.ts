import type { Event } from '../event.ts';

/** Where `generate` sends its events. */
export interface OutputAdapter<E extends Event = Event> {
  /** Called once for each event. The run waits for a returned promise. */
  write(event: E): Promise<void> | void;
  /** Called once when the run ends, also after a failure. */
  close?(): Promise<void> | void;
}
