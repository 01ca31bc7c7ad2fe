import type { Event, OutputAdapter } from '@synode/core';
import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { adapterRule } from '@synode/core/internal/output';
import { isThenable, messageOf } from '@synode/core/internal/utils';
import { SynodeAggregateError } from './synode-aggregate-error.ts';

/**
 * Returns each event to several adapters at once. A child that fails stops no other. One failure is
 * thrown as it is, and several as a {@link SynodeAggregateError}.
 *
 * @example
 * ```ts
 * import { CompositeAdapter } from '@synode/adapter-composite';
 * import { ConsoleAdapter, generate, InMemoryAdapter } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const memory = new InMemoryAdapter();
 * const adapter = new CompositeAdapter([memory, new ConsoleAdapter()]);
 * await generate(shop.journeys, { users: 1, adapter });
 * ```
 */
export class CompositeAdapter<E extends Event = Event> implements OutputAdapter<E> {
  readonly #children: readonly OutputAdapter<E>[];
  #closing: Promise<void> | undefined;

  constructor(adapters: readonly OutputAdapter<E>[]) {
    checkValue('CompositeAdapter: adapters', adapters, rules.array);
    for (const [index, adapter] of adapters.entries()) {
      checkValue(`CompositeAdapter: adapters[${index}]`, adapter, adapterRule);
    }
    this.#children = [...adapters];
  }

  /** Writes to every child. Returns a promise only if one of them does, or fails. */
  write(event: E): Promise<void> | void {
    this.#closing = undefined;
    return this.#callEach('write', (child) => child.write(event));
  }

  /** Closes every child, and waits for all of them. */
  close(): Promise<void> {
    // A later call waits too, but the failure has been reported.
    if (this.#closing) return this.#closing.catch(() => undefined);
    return (this.#closing = Promise.resolve(this.#callEach('close', (child) => child.close?.())));
  }

  #callEach(verb: string, call: (child: OutputAdapter<E>) => unknown): Promise<void> | undefined {
    const results = this.#children.map((child) => {
      try {
        return call(child);
      } catch (error) {
        return Promise.reject(error as Error);
      }
    });
    return results.some(isThenable) ? this.#settle(verb, results) : undefined;
  }

  async #settle(verb: string, results: unknown[]): Promise<void> {
    const failures = (await Promise.allSettled(results)).flatMap((result, index) =>
      result.status === 'rejected' ? [{ index, error: result.reason as unknown }] : [],
    );
    const errors = failures.map(({ error }) => error);
    if (errors.length === 0) return;
    if (errors.length === 1) throw errors[0];
    const lines = failures.map(({ index, error }) => `\n  adapters[${index}]: ${messageOf(error)}`);
    throw new SynodeAggregateError(
      `CompositeAdapter: ${errors.length} of ${results.length} adapters failed to ${verb} (see error.errors):${lines.join('')}`,
      errors,
    );
  }
}
