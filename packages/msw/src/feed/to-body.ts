import { abandon } from '@synode/core/internal';
import { teeWithCancel } from './tee-with-cancel.ts';

export type Events<E> = AsyncIterable<E> | Iterable<E>;

interface Feed<E> {
  frame: (event: E) => string;
  /** Aborted here when the feed is over, for whatever reason. */
  over: AbortController;
  /** Text to send after the last event. */
  ending: string | undefined;
}

/** A response body that takes an event only when the client is ready for one. */
export function toBody<E>(
  events: Events<E>,
  { signal }: Request,
  { frame, over, ending }: Feed<E>,
): ReadableStream<Uint8Array> {
  const iterator =
    Symbol.asyncIterator in events ? events[Symbol.asyncIterator]() : events[Symbol.iterator]();
  const encoder = new TextEncoder();
  let controller: ReadableStreamDefaultController<Uint8Array>;

  function finish(endBody?: () => void): void {
    if (over.signal.aborted) return;
    over.abort();
    endBody?.();
    // Not awaited: an async generator returns only after the wait that it is in.
    abandon(Promise.resolve().then(() => iterator.return?.()));
  }
  const close = (): void => {
    finish(controller.close.bind(controller));
  };
  const fail = (error: unknown): void => {
    finish(controller.error.bind(controller, error));
  };

  async function sendNext(): Promise<void> {
    const next = await iterator.next();
    if (over.signal.aborted) return;
    const text = next.done ? ending : frame(next.value);
    if (text) controller.enqueue(encoder.encode(text));
    if (next.done) close();
  }

  const body = new ReadableStream<Uint8Array>(
    {
      start(given) {
        controller = given;
      },
      pull: () => sendNext().catch(fail),
      cancel() {
        finish();
      },
    },
    { highWaterMark: 0 },
  );
  teeWithCancel(body, close);
  if (signal.aborted) fail(signal.reason);
  signal.addEventListener('abort', () => {
    fail(signal.reason);
  });
  return body;
}
