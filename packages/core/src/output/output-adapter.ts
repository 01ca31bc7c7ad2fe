import { type Rule, rules } from '../diagnostics/rules.ts';
import type { Event } from '../events/event.ts';
import { isRecord } from '../utils/guards.ts';

/** Where `generate` sends its events. */
export interface OutputAdapter<E extends Event = Event> {
  /** Called once for each event. The run waits for a returned promise. */
  write(event: E): Promise<void> | void;
  /** Called once when the run ends, also after a failure. */
  close?(): Promise<void> | void;
}

/** What an `adapter` option must be. */
export const adapterRule: Rule = rules.custom(
  'an object with a write(event) method and an optional close()',
  (value) =>
    isRecord(value) &&
    typeof value.write === 'function' &&
    (value.close === undefined || typeof value.close === 'function'),
);
