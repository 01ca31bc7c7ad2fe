// This package's reads of msw's private state. docs/architecture.md lists them.
import { privateHookMessage, warn } from '@synode/core/internal/diagnostics';

/** What made a request: a `node:http` client, an XMLHttpRequest or a `Request`. */
interface RawRequest {
  destroyed?: boolean;
  once?: (type: 'close', listener: () => void) => void;
}

/**
 * Aborts when the request's client leaves.
 *
 * msw 2 does not pass that on from a `node:http` client, but keeps the client on the request, under
 * a symbol that only its own copy of `@mswjs/interceptors` can name.
 */
export function clientSignal(request: Request): AbortSignal {
  const key = Object.getOwnPropertySymbols(request).find((it) => it.description === 'kRawRequest');
  const client = key && (Reflect.get(request, key) as RawRequest | undefined);
  if (!client?.once) {
    // The request's own signal follows a `Request` or an XMLHttpRequest.
    if (client && !('signal' in client || 'readyState' in client)) {
      const effect = 'a feed or a delay does not end when its client leaves';
      warn(privateHookMessage('msw', 'kRawRequest', effect));
    }
    return request.signal;
  }

  const controller = new AbortController();
  // msw rethrows a body's error unless it is an Error of this realm, which Jest's DOMException is not.
  const abort = (): void => {
    controller.abort(new Error('The client left.'));
  };
  if (client.destroyed) abort();
  else client.once('close', abort);
  return controller.signal;
}

interface NetworkOptions {
  sources?: { emitter?: { listenerCount?: (type: string) => number } }[];
}

/** Whether a server made by this `msw/node` module is listening. Before msw 2.15, it cannot tell. */
export function isAnyServerListening(mswNode: object): boolean {
  if (!('defaultNetworkOptions' in mswNode)) return false;
  const { sources = [] } = mswNode.defaultNetworkOptions as NetworkOptions;
  const counts = sources.flatMap(({ emitter }) => emitter?.listenerCount?.('frame') ?? []);
  if (counts.length === 0) {
    const effect = 'startCollector cannot check that no other server is listening';
    warn(privateHookMessage('msw', "the emitter of defaultNetworkOptions' sources", effect));
  }
  return counts.some((count) => count > 0);
}
