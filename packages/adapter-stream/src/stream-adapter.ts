import type { Writable } from 'node:stream';
import type { Event, OutputAdapter } from '@synode/core';
import { checkOptions, checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { eventToJson } from '@synode/core/internal/output';
import { ArrayWriter } from './array-writer.ts';
import { LineWriter } from './line-writer.ts';
import { Sink } from './sink.ts';
import type { Writer } from './writer.ts';

/** What `new StreamAdapter` takes after the stream. */
export interface StreamAdapterOptions {
  /** `'jsonl'` writes lines as events come. `'json'` writes one array on `close`. Default: `'jsonl'`. */
  format?: 'jsonl' | 'json';
}

const WRITABLE = rules.custom(
  'a Node.js Writable (Writable.fromWeb converts a web stream)',
  (value) => {
    const stream = value as Partial<Writable> | null | undefined;
    return [stream?.write, stream?.end, stream?.on].every(rules.function.test);
  },
);

/**
 * Writes events to a Node.js Writable, no faster than it takes them.
 *
 * @example
 * ```ts
 * import { StreamAdapter } from '@synode/adapter-stream';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * await generate(shop.journeys, { users: 5, adapter: new StreamAdapter(process.stdout) });
 * ```
 */
export class StreamAdapter implements OutputAdapter {
  readonly #sink: Sink;
  readonly #writer: Writer;
  #closing: Promise<void> | undefined;

  constructor(stream: Writable, options: StreamAdapterOptions = {}) {
    checkValue('StreamAdapter: the stream', stream, WRITABLE);
    checkOptions('StreamAdapter', options, { format: rules.oneOf('jsonl', 'json') });
    this.#sink = new Sink(stream);
    this.#writer =
      options.format === 'json'
        ? new ArrayWriter(this.#sink)
        : new LineWriter(this.#sink, stream.writableHighWaterMark);
  }

  /** Adds an event. Returns a promise when the caller should wait for the stream. */
  write(event: Event): Promise<void> | void {
    try {
      if (this.#closing) {
        throw new SynodeError('StreamAdapter is closed. Make a new one for more events.');
      }
      return this.#writer.write(eventToJson(event));
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  /** Writes what is left, ends the stream (unless it is stdout or stderr) and waits for it. */
  close(): Promise<void> {
    // A later call waits too, but the failure has been reported.
    return this.#closing?.catch(() => undefined) ?? (this.#closing = this.#close());
  }

  async #close(): Promise<void> {
    try {
      await this.#writer.finish();
    } finally {
      await this.#sink.end();
    }
  }
}
