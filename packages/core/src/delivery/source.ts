import type { Event } from '../events/event.ts';

/** Some work was done, but it gave no event. Control returns to the caller, so it can always stop. */
export const IDLE = 0;
export const DONE = 1;

export type Pulled = Event | typeof IDLE | typeof DONE;

/**
 * One stage of a run. It returns a promise only when it really has to wait, so a run with synchronous
 * schemas and a synchronous adapter makes no promise for an event.
 */
export type Source = () => Pulled | Promise<Pulled>;

/** Maps each event of a source through `change`. */
export function mapEvents(source: Source, change: (event: Event) => ReturnType<Source>): Source {
  const handle = (pulled: Pulled): ReturnType<Source> =>
    typeof pulled === 'number' ? pulled : change(pulled);
  return () => {
    const pulled = source();
    return isPending(pulled) ? pulled.then(handle) : handle(pulled);
  };
}

/** Whether a source returned a promise. `instanceof` would walk the prototypes of every event. */
export function isPending(pulled: ReturnType<Source>): pulled is Promise<Pulled> {
  return typeof pulled !== 'number' && 'then' in pulled;
}
