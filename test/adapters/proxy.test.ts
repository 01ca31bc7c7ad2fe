import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { HttpAdapter } from '@synode/adapter-http';
import { EnvHttpProxyAgent, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { events, rejection, writeAll } from './events.js';
import { serve } from './server.ts';

/** Sets HTTP_PROXY to a proxy that tunnels to `target` alone, and follows the docs' advice. */
async function useProxy(target, credentials) {
  const tunnels = [];
  const proxy = createServer().on('connect', ({ url, headers }, socket) => {
    tunnels.push(url);
    if (headers['proxy-authorization'] !== `Basic ${btoa('user:right')}`) {
      return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    }
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(Number(new URL(target).port), '127.0.0.1')).pipe(socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  for (const name of ['http_proxy', 'no_proxy', 'NO_PROXY']) vi.stubEnv(name, undefined);
  vi.stubEnv('HTTP_PROXY', `http://${credentials}@127.0.0.1:${proxy.address().port}`);

  const [before, agent] = [getGlobalDispatcher(), new EnvHttpProxyAgent()];
  setGlobalDispatcher(agent);
  onTestFinished(async () => {
    setGlobalDispatcher(before);
    vi.unstubAllEnvs();
    await agent.close();
    proxy.close();
  });
  return tunnels;
}

test("with undici's agent, events go through HTTP_PROXY", async () => {
  const { url, requests } = await serve();
  const tunnels = await useProxy(url, 'user:right');
  await writeAll(new HttpAdapter({ url }), events(1));
  expect(tunnels).toEqual([new URL(url).host]);
  expect(requests[0].ids).toEqual(['e0']);
});

test("a proxy's refusal is not retried", async () => {
  const { url } = await serve();
  const tunnels = await useProxy(url, 'user:wrong');
  const { message } = await rejection(writeAll(new HttpAdapter({ url }), events(1)));
  expect(message).toMatch(/407.*The proxy refused it/);
  expect(tunnels).toHaveLength(1);
});
