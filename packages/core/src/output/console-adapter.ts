import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { nextTurn } from '../utils/next-turn.ts';
import { eventToJson } from './event-to-json.ts';
import type { OutputAdapter } from './output-adapter.ts';

/** True on an adapter whose output nobody reads any more, so that `generate` can stop. */
export const OUTPUT_CLOSED: unique symbol = Symbol.for('synode.readerLeft');

/**
 * Prints each event to stdout as indented JSON. A closed pipe, as in `| head`, ends the run quietly.
 *
 * @example
 * ```ts
 * import { ConsoleAdapter, generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * await generate(shop.journeys, { users: 1, adapter: new ConsoleAdapter() });
 * ```
 */
export class ConsoleAdapter implements OutputAdapter {
  /** @internal */
  [OUTPUT_CLOSED] = false;
  /** Set from the first write until `close`. A browser has none. */
  #stdout: NodeJS.WriteStream | undefined;
  #failure: SynodeError | undefined;

  // `console.log` hides the errors of stdout, so this listens for them.
  readonly #onError = (cause: Error & { code?: string }): void => {
    if (cause.code === 'EPIPE' || cause.code === 'ECONNRESET') this[OUTPUT_CLOSED] = true;
    else {
      const message = `Could not write to stdout: ${cause.message}. Check where it is redirected.`;
      this.#failure = new SynodeError(message, { cause });
    }
  };

  write(event: Event): Promise<void> | void {
    this.#throwFailure();
    if (this[OUTPUT_CLOSED]) return undefined;
    this.#stdout ??= (globalThis as { process?: Partial<NodeJS.Process> }).process?.stdout?.on(
      'error',
      this.#onError,
    );
    console.log(eventToJson(event, 2));
    return this.#stdout?.writableNeedDrain ? this.#flushed() : undefined;
  }

  /** Waits until all is written. It leaves stdout open. */
  async close(): Promise<void> {
    const stdout = this.#stdout;
    if (!stdout) return;
    await this.#flushed();
    // An error is emitted a tick after its write.
    await nextTurn();
    stdout.off('error', this.#onError);
    this.#stdout = undefined;
    this.#throwFailure();
  }

  #flushed(): Promise<void> {
    return new Promise((resolve) => {
      const done = (): void => {
        resolve();
      };
      if (this.#stdout?.writableLength) this.#stdout.write('', done);
      else done();
    });
  }

  #throwFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }
}
