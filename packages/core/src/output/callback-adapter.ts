import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import type { Event } from '../events/event.ts';
import { isThenable } from '../utils/guards.ts';
import type { OutputAdapter } from './output-adapter.ts';

/**
 * Calls a function with each event. The run waits for a promise that it returns.
 *
 * @example
 * ```ts
 * import { CallbackAdapter, generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const adapter = new CallbackAdapter((event) => console.log(event.name));
 * await generate(shop.journeys, { users: 5, adapter });
 * ```
 */
export class CallbackAdapter<E extends Event = Event> implements OutputAdapter<E> {
  readonly #callback: (event: E) => unknown;

  constructor(callback: (event: E) => unknown) {
    checkValue('CallbackAdapter: the callback', callback, rules.function);
    this.#callback = callback;
  }

  write(event: E): Promise<void> | void {
    const result = this.#callback(event);
    return isThenable(result) ? (result as Promise<void>) : undefined;
  }
}
