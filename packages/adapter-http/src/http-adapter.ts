import type { Event, OutputAdapter } from '@synode/core';
import { eventToJson } from '@synode/core/internal/output';
import { messageOf } from '@synode/core/internal/utils';
import { BatchQueue } from './batch-queue.ts';
import { deliver } from './deliver.ts';
import { encodeBody } from './encode-body.ts';
import type { Failure } from './failure.ts';
import { type HttpAdapterOptions, resolveOptions, type Settings } from './options.ts';
import { SynodeDeliveryError } from './synode-delivery-error.ts';
import { Timers } from './timers.ts';
import { transformBatch } from './transform-batch.ts';

interface Batch<E> {
  readonly events: E[];
  /** Each event as it was when written. Empty if a transform makes the body. */
  readonly json: string[];
}

/**
 * Sends events to an HTTP endpoint, in batches and with retries. Every event that it takes is
 * either acknowledged by the server or listed in a {@link SynodeDeliveryError}.
 *
 * @example
 * ```ts
 * import { HttpAdapter } from '@synode/adapter-http';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { startCollector } from '@synode/msw/node';
 *
 * const url = 'http://localhost/ingest';
 * const collector = startCollector({ url }); // In place of your server.
 *
 * await generate(shop.journeys, { users: 20, adapter: new HttpAdapter({ url, batchSize: 50 }) });
 * collector.close();
 * ```
 */
export class HttpAdapter<E extends Event = Event> implements OutputAdapter<E> {
  readonly #settings: Settings;
  readonly #transform: HttpAdapterOptions<E>['transform'];
  readonly #timers: Timers;
  readonly #queue: BatchQueue<Batch<E>>;
  #open: Batch<E> = { events: [], json: [] };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: HttpAdapterOptions<E>) {
    this.#settings = resolveOptions(options);
    this.#transform = options.transform;
    this.#timers = new Timers(this.#settings.timeout);
    this.#queue = new BatchQueue({
      concurrency: this.#settings.concurrency,
      send: (batch) => this.#send(batch),
      toError: (failure, batches) => this.#toError(failure, batches),
    });
  }

  /** Adds an event to the batch. Returns a promise when the caller should wait for the server. */
  write(event: E): Promise<void> | void {
    try {
      if (!this.#transform) this.#open.json.push(eventToJson(event));
    } catch (error) {
      return Promise.reject(error as Error);
    }
    if (this.#open.events.push(event) >= this.#settings.batchSize) {
      this.#flush();
      return this.#queue.whenReady();
    }
    this.#timer ??= this.#startTimer();
    if (this.#queue.blocked) return this.#queue.whenReady();
  }

  /** Sends what is left, and waits for every request. The adapter can be used again afterwards. */
  close(): Promise<void> {
    this.#flush();
    return this.#queue.idle();
  }

  #startTimer(): ReturnType<typeof setTimeout> {
    const timer = setTimeout(() => {
      this.#flush();
    }, this.#settings.flushInterval);
    // A browser's timer is a number.
    (timer as Partial<typeof timer>).unref?.();
    return timer;
  }

  #flush(): void {
    if (this.#open.events.length > 0) this.#queue.add(this.#takeOpen());
  }

  #takeOpen(): Batch<E> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const batch = this.#open;
    this.#open = { events: [], json: [] };
    return batch;
  }

  async #send({ events, json }: Batch<E>): Promise<Failure | undefined> {
    const { gzip } = this.#settings;
    try {
      const body = await this.#timers.watch(
        this.#transform
          ? transformBatch(events, this.#transform, gzip)
          : encodeBody(`{"events":[${json.join(',')}]}`, gzip),
      );
      return await deliver(this.#settings, body, this.#timers);
    } catch (cause) {
      return { reason: `The body could not be made: ${messageOf(cause)}`, cause };
    }
  }

  #toError(failure: Failure, batches: Batch<E>[]): Error {
    const undelivered = [...batches, this.#takeOpen()].flatMap(({ events }) => events);
    const count = undelivered.length === 1 ? '1 event' : `${undelivered.length} events`;
    // Only the origin: webhooks keep their secret in the path or the query.
    return new SynodeDeliveryError(
      `HttpAdapter could not deliver ${count} to ${this.#settings.url.origin} (see error.undelivered). ${failure.reason}`,
      { ...failure, undelivered },
    );
  }
}
