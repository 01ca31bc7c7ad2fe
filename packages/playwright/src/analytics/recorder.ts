import { messageOf, SynodeError } from '@synode/core/internal';
import type { CapturedEvent, NetworkTracker, Tracker } from '@synode/trackers';
import { Capture, DataLayerReader, isNetworkTracker } from '@synode/trackers/internal';

/** A request of a page that could have carried events. */
export interface SeenRequest {
  method: string;
  url: string;
}

/** What `watchDataLayer` reported in a page. */
export interface PushedEntry {
  layer: string;
  documentId: string;
  /** The page's. */
  url: string;
  json: string;
}

/** One test's events and errors, whichever way they came. */
export class Recorder {
  readonly trackers: readonly Tracker[];
  readonly errors: SynodeError[] = [];
  /** The trackers that have had a request or an event. */
  readonly active = new Set<Tracker>();
  /** Whether a tracker matched them or not. */
  readonly seen: SeenRequest[] = [];
  /** Whether a page had loaded before its traffic came here. */
  startedLate = false;
  readonly #capture: Capture;
  readonly #readers = new Map<string, DataLayerReader>();
  #events: CapturedEvent[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #pending = 0;
  #lastTraffic = -Infinity;

  constructor(trackers: readonly Tracker[]) {
    this.trackers = trackers;
    this.#capture = new Capture(trackers);
  }

  /** In the order that they happened, which requests and batches do not keep. */
  get events(): CapturedEvent[] {
    return this.#events.toSorted((a, b) => +a.timestamp - +b.timestamp);
  }

  /** Milliseconds since anything was last under way. */
  get quietFor(): number {
    return this.#pending > 0 ? 0 : performance.now() - this.#lastTraffic;
  }

  trackerFor(url: string): NetworkTracker | undefined {
    return this.#capture.trackerFor(url);
  }

  /** Records a request's events, and gives the vendor's answer. */
  receive(tracker: NetworkTracker, request: Request): Promise<Response> {
    this.active.add(tracker);
    return this.#inTurn(async () => {
      const { response, events, error } = await this.#capture.receive(tracker, request);
      for (const event of events) this.#events.push(event);
      if (error) this.errors.push(error);
      return response;
    });
  }

  /** Records one push to a data layer. */
  async receiveEntry({ layer, documentId, json }: PushedEntry): Promise<void> {
    const tracker = this.trackers.find((one) => !isNetworkTracker(one) && one.global === layer);
    if (!tracker || isNetworkTracker(tracker)) return;
    this.active.add(tracker);
    const key = `${documentId} ${layer}`;
    const reader = this.#readers.get(key) ?? new DataLayerReader(tracker);
    this.#readers.set(key, reader);
    await this.#inTurn(() => this.#events.push(...reader.read(json).events));
  }

  /** Keeps an error for the test, from where nobody could catch it. */
  fail(cause: unknown): void {
    this.errors.push(new SynodeError(`analytics: ${messageOf(cause)}`, { cause }));
  }

  /** What could not be read is a likelier cause of a failure than the event that is missing. */
  throwIfFailed(): void {
    const [error] = this.errors;
    if (error) throw error;
  }

  clear(): void {
    this.#events = [];
  }

  /** One at a time, so that events with equal times stay in the order that they came. */
  #inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    this.#pending++;
    const result = this.#queue.then(work).finally(() => {
      this.#pending--;
      this.#lastTraffic = performance.now();
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
