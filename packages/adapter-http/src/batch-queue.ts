import type { Failure } from './failure.ts';

/** How a queue sends a batch, and how it reports those that it could not. */
export interface BatchSender<Batch> {
  readonly concurrency: number;
  /** Resolves to nothing on success, and never rejects. */
  send(batch: Batch): Promise<Failure | undefined>;
  toError(failure: Failure, undelivered: Batch[]): Error;
}

interface Waiters {
  readonly promise: Promise<void>;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

/**
 * Sends batches in order, a few at a time. After a failure it starts no more, lets those in flight
 * finish, and keeps everything undelivered until a caller awaits it and can be given the error.
 * Then it is empty, and works again.
 */
export class BatchQueue<Batch> {
  readonly #sender: BatchSender<Batch>;
  /** In flight or failed, in the order they started. */
  readonly #unacknowledged = new Set<Batch>();
  readonly #waiting: Batch[] = [];
  /** By the most requests that may be in flight for them to go on. */
  readonly #waiters = new Map<number, Waiters>();
  #inFlight = 0;
  #failure: Failure | undefined;

  constructor(sender: BatchSender<Batch>) {
    this.#sender = sender;
  }

  /** Whether the producer should wait before it adds more. */
  get blocked(): boolean {
    return this.#waiting.length > 0 || this.#failure !== undefined;
  }

  add(batch: Batch): void {
    this.#waiting.push(batch);
    this.#advance();
  }

  /** Resolves when another batch could start at once. */
  whenReady(): Promise<void> {
    return this.#until(this.#sender.concurrency - 1);
  }

  /** Resolves when every batch is delivered. */
  idle(): Promise<void> {
    return this.#until(0);
  }

  #until(inFlight: number): Promise<void> {
    const waiters = this.#waiters.get(inFlight) ?? createWaiters();
    this.#waiters.set(inFlight, waiters);
    this.#advance();
    return waiters.promise;
  }

  #advance(): void {
    if (this.#failure) {
      if (this.#inFlight === 0 && this.#waiters.size > 0) this.#report(this.#failure);
      return;
    }
    const free = this.#sender.concurrency - this.#inFlight;
    for (const batch of this.#waiting.splice(0, free)) void this.#send(batch);
    for (const [inFlight, { resolve }] of this.#waiters) {
      if (this.#inFlight > inFlight) continue;
      this.#waiters.delete(inFlight);
      resolve();
    }
  }

  async #send(batch: Batch): Promise<void> {
    this.#inFlight++;
    this.#unacknowledged.add(batch);
    const failure = await this.#sender.send(batch);
    this.#inFlight--;
    if (failure) this.#failure ??= failure;
    else this.#unacknowledged.delete(batch);
    this.#advance();
  }

  #report(failure: Failure): void {
    const undelivered = [...this.#unacknowledged, ...this.#waiting.splice(0)];
    this.#unacknowledged.clear();
    this.#failure = undefined;
    const error = this.#sender.toError(failure, undelivered);
    for (const { reject } of this.#waiters.values()) reject(error);
    this.#waiters.clear();
  }
}

function createWaiters(): Waiters {
  let settlers!: Omit<Waiters, 'promise'>;
  const promise = new Promise<void>((resolve, reject) => (settlers = { resolve, reject }));
  return { promise, ...settlers };
}
