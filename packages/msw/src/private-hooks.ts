interface NodeClient {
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
  const client = key && (Reflect.get(request, key) as NodeClient | undefined);
  if (!client?.once) return request.signal;

  const controller = new AbortController();
  // msw rethrows a body's error unless it is an Error of this realm, which Jest's DOMException is not.
  const abort = (): void => {
    controller.abort(new Error('The client left.'));
  };
  if (client.destroyed) abort();
  else client.once('close', abort);
  return controller.signal;
}
