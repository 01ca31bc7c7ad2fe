import { once } from 'node:events';
import { createServer } from 'node:https';
import { HttpAdapter } from '@synode/adapter-http';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { events, rejection, writeAll } from './events.js';

test('a certificate that is not trusted gets one attempt, and an error that names the cause', async () => {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'localhost' }]);
  let connections = 0;
  const server = createServer({ key, cert }).on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  const url = `https://127.0.0.1:${server.address().port}`;
  const error = await rejection(writeAll(new HttpAdapter({ url, retryDelay: 0 }), events(1)));

  expect(error.message).toContain('Set NODE_EXTRA_CA_CERTS');
  expect(error.undelivered).toEqual(events(1));
  expect(connections).toBe(1);
});
