import { createWriteStream, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CompositeAdapter } from '@synode/adapter-composite';
import { FileAdapter } from '@synode/adapter-file';
import { HttpAdapter, SynodeDeliveryError } from '@synode/adapter-http';
import { StreamAdapter } from '@synode/adapter-stream';
import { collect, defineJourney, generate, InMemoryAdapter } from '@synode/core';
import { shop } from '@synode/fixtures';
import { expect, test } from 'vitest';
import { idsOf, parsed, rejection } from './events.js';
import { serve } from './server.ts';
import { tempFolder } from './temp-folder.ts';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('one run reaches a file, a stream and a server intact, and closes them', async () => {
  const folder = tempFolder();
  const { url, requests } = await serve(({ index }) => (index === 0 ? 503 : 200));
  const adapter = new CompositeAdapter([
    new FileAdapter({ path: join(folder, 'file.json'), format: 'json' }),
    new StreamAdapter(createWriteStream(join(folder, 'stream.jsonl'))),
    new HttpAdapter({ url, batchSize: 50, retryDelay: 1 }),
  ]);
  const options = { users: 100, seed: 1 };
  await generate(shop.journeys, { ...options, adapter });

  const events = collect(shop.journeys, options);
  expect(readJson(join(folder, 'file.json'))).toEqual(parsed(events));
  expect(readFileSync(join(folder, 'stream.jsonl'), 'utf8')).toBe(
    events.map((event) => `${JSON.stringify(event)}\n`).join(''),
  );
  expect(requests.slice(1).flatMap(({ text }) => JSON.parse(text).events)).toEqual(parsed(events));

  const sent = requests.length;
  await adapter.close();
  expect(requests).toHaveLength(sent);
});

test('a failing server stops the run, which still completes the file', async () => {
  const path = join(tempFolder(), 'events.json');
  const { url, requests } = await serve(({ index }) => (index < 2 ? 200 : 401));
  const written = new InMemoryAdapter();
  const adapter = new CompositeAdapter([
    new HttpAdapter({ url, batchSize: 10 }),
    new FileAdapter({ path, format: 'json' }),
    written,
  ]);
  const error = await rejection(generate(shop.journeys, { users: 100, seed: 1, adapter }));
  expect(error).toBeInstanceOf(SynodeDeliveryError);
  const accepted = requests.slice(0, 2).flatMap(({ ids }) => ids);
  expect([...accepted, ...idsOf(error.undelivered)]).toEqual(idsOf(written.events));
  expect(readJson(path)).toHaveLength(30);
});

test('a payload that JSON cannot hold stops the run with its name', async () => {
  const journey = defineJourney({ id: 'pay', steps: [{ event: 'paid', payload: { cents: 5n } }] });
  const adapter = new FileAdapter({ path: join(tempFolder(), 'events'), format: 'jsonl' });
  await expect(generate(journey, { adapter })).rejects.toThrow(
    /event "paid" .* payload\.cents is a BigInt/,
  );
});

test("the CJS build's delivery error is an instance of the ESM build's", async () => {
  const cjs = createRequire(import.meta.url)('@synode/adapter-http');
  expect(cjs.SynodeDeliveryError).not.toBe(SynodeDeliveryError);
  const { url } = await serve(() => 400);
  const run = generate(shop.journeys, { seed: 1, adapter: new cjs.HttpAdapter({ url }) });
  await expect(run).rejects.toBeInstanceOf(SynodeDeliveryError);
});
