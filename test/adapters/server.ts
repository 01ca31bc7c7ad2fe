import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';

/** A loopback server that records each request. `reply` returns a status, or answers by itself. */
export async function serve(reply = () => 200) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => undefined);
    if (!bytes) return;
    const { method, url, headers } = incoming;
    const text = String(headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes);
    const request = {
      index: requests.length,
      at: Date.now(),
      method,
      url,
      headers,
      bytes,
      text,
      get ids() {
        return JSON.parse(text).events.map(({ id }) => id);
      },
    };
    requests.push(request);
    const status = await reply(request, response);
    if (typeof status === 'number') response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(stop);
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, url: `${origin}/ingest`, requests, stop };
}

/** A promise that the test resolves, to hold a reply back. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 2 });
