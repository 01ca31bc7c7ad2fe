import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { BrowserContext, Request, Route } from '@playwright/test';
import type { RequestReceiver } from './request-receiver.ts';
import type { Transport } from './transport.ts';

/** A relayed request's head is in its URL, and holds the whole of a GET request. */
const MAX_HEADER_BYTES = 1024 * 1024;

/**
 * For browsers with no CDP. The page's script forwards its own requests, so the route only gets
 * what the script cannot see, such as pixels and workers. A loopback server takes the relay.
 */
export async function startRouteTransport(receiver: RequestReceiver): Promise<Transport> {
  const contexts: BrowserContext[] = [];
  const isTracked = ({ href }: URL): boolean =>
    !receiver.isRelayed(href) && receiver.isTracked(href);

  async function answer(route: Route, request: Request): Promise<void> {
    if (['document', 'script', 'stylesheet'].includes(request.resourceType())) {
      return route.fallback();
    }
    const response = await receiver.fromNetwork({
      url: request.url(),
      method: request.method(),
      headers: Object.entries(request.headers()),
      body: request.postDataBuffer() ?? new Uint8Array(),
    });
    return route.fulfill({
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: Buffer.from(await response.arrayBuffer()),
    });
  }

  async function receive(request: IncomingMessage): Promise<void> {
    const url = `http://127.0.0.1${request.url ?? ''}`;
    if (request.method !== 'POST' || !receiver.isRelayed(url)) return;
    const headers: [string, string][] = [['content-type', request.headers['content-type'] ?? '']];
    await receiver.fromNetwork({ url, method: 'POST', headers, body: await buffer(request) });
  }

  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
    receive(request).then(
      () => response.writeHead(204, { connection: 'close' }).end(),
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');

  return {
    relayUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async attach(context) {
      contexts.push(context);
      await context.route(isTracked, answer);
    },
    async stop() {
      server.close().closeAllConnections();
      await Promise.allSettled(contexts.map((context) => context.unroute(isTracked)));
    },
  };
}
