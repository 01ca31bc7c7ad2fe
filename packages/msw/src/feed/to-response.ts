import { ignoreRejection } from '@synode/core/internal/diagnostics';
import { nextTurn } from '@synode/core/internal/utils';
import { cancellable } from '../cancellable.ts';
import { clientSignal } from '../private-hooks.ts';

export type Events<E> = AsyncIterable<E> | Iterable<E>;

interface Feed<E> {
  type: string;
  frame: (event: E) => string;
  /** Aborted here when the feed is over, for whatever reason. */
  ended: AbortController;
  /** Text to send after the last event. */
  ending: string | undefined;
}

/** A source that never waits would keep every timer from firing, and its client from leaving. */
const EVENTS_PER_TURN = 100;

/** A response that takes an event only when the client is ready for one. */
export function toResponse<E>(
  events: Events<E>,
  request: Request,
  { type, frame, ended, ending }: Feed<E>,
): Response {
  const iterator =
    Symbol.asyncIterator in events ? events[Symbol.asyncIterator]() : events[Symbol.iterator]();
  const encoder = new TextEncoder();
  let sent = 0;
  let controller: ReadableStreamDefaultController<Uint8Array>;

  function finish(endBody?: () => void): void {
    if (ended.signal.aborted) return;
    ended.abort();
    endBody?.();
    // Not awaited: an async generator returns only after the wait that it is in.
    ignoreRejection(Promise.resolve().then(() => iterator.return?.()));
  }
  const close = (): void => {
    finish(controller.close.bind(controller));
  };
  const fail = (error: unknown): void => {
    finish(controller.error.bind(controller, error));
  };

  async function sendNext(): Promise<void> {
    const next = await iterator.next();
    if (ended.signal.aborted) return;
    const text = next.done ? ending : frame(next.value);
    if (text) controller.enqueue(encoder.encode(text));
    if (next.done) close();
    else if (++sent % EVENTS_PER_TURN === 0) await nextTurn();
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
  const signal = clientSignal(request);
  if (signal.aborted) fail(signal.reason);
  signal.addEventListener('abort', () => {
    fail(signal.reason);
  });
  // Without chunks, a client of msw 3 cannot tell a feed that failed from one that ended.
  const headers = { 'Content-Type': type, 'Transfer-Encoding': 'chunked' };
  return cancellable(new Response(body, { headers }), close);
}
