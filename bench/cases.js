// Each case prepares, untimed, and returns the function that is timed. It loads only what it needs.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { DEVICES, NAMES, PAGES, sink } from './work.js';

async function synode(users) {
  const core = await import('@synode/core');
  const { journey } = await import('./journey.js');
  const call = (name) => (options) => core[name](journey, { seed: 1, users, ...options });
  return { generate: call('generate'), collect: call('collect'), stream: call('stream') };
}

async function payloadSchema() {
  const { z } = await import('zod');
  return z.object({
    page: z.enum(PAGES),
    device: z.enum(DEVICES),
    quantity: z.number().int().min(1).max(10),
    price: z.number().positive(),
  });
}

/** Checks that a case did all of the work. */
const counted = (users, work) => async () => {
  sink.count = 0;
  await work(users);
  assert.equal(sink.count, users * NAMES.length);
};

const peer = (name) => async (users) => counted(users, (await import('./peers.js'))[name]);

export const cases = {
  async generate(users) {
    const { generate } = await synode(users);
    return counted(users, () => generate({ adapter: sink }));
  },
  async stream(users) {
    const { stream } = await synode(users);
    return counted(users, async () => {
      for await (const event of stream({ concurrency: 200 })) sink.write(event);
    });
  },
  handWritten: async (users) => counted(users, (await import('./hand-written.js')).handWritten),
  fakerLoop: peer('fakerLoop'),
  fishery: peer('fishery'),
  mockingbird: peer('mockingbird'),

  async fileAdapter(users, folder) {
    const { generate } = await synode(users);
    const { FileAdapter } = await import('@synode/adapter-file');
    const path = join(folder, 'adapter.jsonl');
    return () => generate({ adapter: new FileAdapter({ path, format: 'jsonl' }) });
  },
  async writeStream(users, folder) {
    const events = (await synode(users)).collect();
    return async () => {
      const file = createWriteStream(join(folder, 'stream.jsonl'));
      for (const event of events) {
        if (!file.write(`${JSON.stringify(event)}\n`)) await once(file, 'drain');
      }
      await finished(file.end());
    };
  },

  async toPassSchema(users) {
    const [events, schema] = [(await synode(users)).collect(), await payloadSchema()];
    const { matchers } = await import('@synode/testing/internal');
    return () => assert(matchers.toPassSchema.call({}, events, schema).pass);
  },
  async safeParse(users) {
    const [events, schema] = [(await synode(users)).collect(), await payloadSchema()];
    return () => {
      let failures = 0;
      for (const event of events) if (!schema.safeParse(event.payload).success) failures++;
      assert.equal(failures, 0);
    };
  },
};
