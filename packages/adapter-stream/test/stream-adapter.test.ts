import { once } from 'node:events';
import { createWriteStream, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { SynodeError } from '@synode/core';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { event, events, rejection, writeAll } from '../../../test/adapters/events.js';
import { tempFolder } from '../../../test/adapters/temp-folder.ts';
import { StreamAdapter } from '../src/index.ts';

const textOf = {
  jsonl: (list) => list.map((item) => `${JSON.stringify(item)}\n`).join(''),
  json: (list) => `[\n${list.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`,
};

/** A stream that takes each chunk when `schedule` says so. */
function recorder(schedule = (done) => done(), options = {}) {
  const record = { chunks: [], mostHeld: 0 };
  record.stream = new Writable({
    ...options,
    write(chunk, _, done) {
      record.chunks.push(String(chunk));
      schedule((error) => {
        record.mostHeld = Math.max(record.mostHeld, this.writableLength);
        done(error);
      });
    },
  });
  return record;
}

const slowly = (done) => void setImmediate().then(done);

/** Diverts a stream's writes to `inner`, as Express's compression does with a response's. */
function middleware(inner) {
  const outer = new PassThrough();
  inner.on('drain', () => outer.emit('drain')).on('finish', outer.end.bind(outer));
  return Object.assign(outer, { write: (text) => inner.write(text), end: () => inner.end() });
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('by default, streams a line for each event', () => {
  const { stream, chunks } = recorder();
  const adapter = new StreamAdapter(stream);
  expect(events(2).map((item) => adapter.write(item))).toEqual([undefined, undefined]);
  expect(chunks).toEqual(events(2).map((item) => textOf.jsonl([item])));
});

test('gathers a flood into chunks, and writes the last without close', async () => {
  vi.spyOn(Date, 'now').mockReturnValue(1000);
  const { stream, chunks } = recorder();
  const adapter = new StreamAdapter(stream);
  for (const item of events(5000)) await adapter.write(item);
  await setImmediate();
  expect(chunks.join('')).toBe(textOf.jsonl(events(5000)));
  expect(chunks.length).toBeLessThan(200);
});

test('write waits until a full stream has drained', async () => {
  const held = [];
  const { stream } = recorder((done) => held.push(done), { highWaterMark: 1 });
  const writing = new StreamAdapter(stream).write(event(0));
  expect(await Promise.race([writing, setImmediate('waiting')])).toBe('waiting');
  held[0]();
  await writing;
});

test('a write that waits is let go when something else ends the stream', async () => {
  const stream = middleware(recorder(slowly, { highWaterMark: 1 }).stream);
  const writing = writeAll(new StreamAdapter(stream), events(3));
  stream.end();
  await expect(writing).rejects.toThrow('something else has ended it');
});

test('an object-mode stream gets one line at a time', async () => {
  const { stream, chunks } = recorder(slowly, { objectMode: true });
  await writeAll(new StreamAdapter(stream), events(300));
  expect(chunks).toHaveLength(300);
});

test.each([
  ['jsonl', ''],
  ['json', '[]\n'],
])('no events gives valid %s', async (format, text) => {
  const { stream, chunks } = recorder();
  await new StreamAdapter(stream, { format }).close();
  expect(chunks.join('')).toBe(text);
});

describe('json', () => {
  const many = events(12_000).map((item) => ({ ...item, name: '🎉é'.repeat(10) }));

  test('writes nothing until close, however much it holds, and leaves no file', async () => {
    const folder = tempFolder();
    vi.stubEnv('TMPDIR', folder);
    const { stream, chunks } = recorder();
    const adapter = new StreamAdapter(stream, { format: 'json' });
    for (const item of many) await adapter.write(item);
    await setImmediate();
    expect(chunks).toEqual([]);
    await adapter.close();
    expect(chunks.join('')).toBe(textOf.json(many));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('fails, and writes no part of the array, when it has nowhere to buffer', async () => {
    vi.stubEnv('TMPDIR', join(tempFolder(), 'missing'));
    const { stream, chunks } = recorder();
    const adapter = new StreamAdapter(stream, { format: 'json' });
    await expect(writeAll(adapter, many)).rejects.toThrow(/ENOENT.*Set TMPDIR/);
    await expect(adapter.close()).rejects.toThrow(/ENOENT/);
    expect(chunks).toEqual([]);
  });
});

describe.each(['jsonl', 'json'])('%s', (format) => {
  const create = (stream) => new StreamAdapter(stream, { format });

  test('close ends a file stream and waits for it', async () => {
    const path = join(tempFolder(), 'events');
    const stream = createWriteStream(path);
    await writeAll(create(stream), events(1000));
    expect(stream.closed).toBe(true);
    expect(readFileSync(path, 'utf8')).toBe(textOf[format](events(1000)));
  });

  test('writes through gzip', async () => {
    const gzip = createGzip();
    const [bytes] = await Promise.all([buffer(gzip), writeAll(create(gzip), events(1000))]);
    expect(String(gunzipSync(bytes))).toBe(textOf[format](events(1000)));
  });

  test('close does not wait for a duplex stream to be read', async () => {
    const stream = new PassThrough();
    await writeAll(create(stream), events(2));
    expect(String(stream.read())).toBe(textOf[format](events(2)));
  });

  test('never gets far ahead of a slow stream', async () => {
    const record = recorder(slowly, { highWaterMark: 16_384 });
    await writeAll(create(record.stream), events(20_000));
    expect(record.chunks.join('')).toBe(textOf[format](events(20_000)));
    expect(record.mostHeld).toBeLessThan(100_000);
  });

  test('waits for the stream behind middleware, which drops callbacks', async () => {
    const record = recorder(slowly, { highWaterMark: 16_384 });
    await writeAll(create(middleware(record.stream)), events(20_000));
    expect(record.chunks.join('')).toBe(textOf[format](events(20_000)));
    expect(record.mostHeld).toBeLessThan(100_000);
  });

  test('a second close does nothing, and a later write is refused', async () => {
    const { stream, chunks } = recorder(slowly);
    const adapter = create(stream);
    adapter.write(event(0));
    adapter.close();
    await adapter.close();
    expect(stream.writableFinished).toBe(true);
    await expect(adapter.write(event(1))).rejects.toThrow(/is closed/);
    expect(chunks.join('')).toBe(textOf[format](events(1)));
  });

  test.each(['stdout', 'stderr'])('leaves a mocked %s open and as it was', async (name) => {
    const stream = process[name];
    const write = vi.spyOn(stream, 'write').mockReturnValue(true);
    const listeners = () => ['error', 'drain', 'close'].map((type) => stream.listenerCount(type));
    const before = listeners();
    await writeAll(create(stream), events(1));
    expect(write.mock.calls[0][0]).toBe(textOf[format](events(1)));
    expect(stream.writableEnded).toBe(false);
    expect(listeners()).toEqual(before);
  });

  const boom = new Error('boom');
  const quiet = (stream) => stream.on('error', () => {});
  const withCode = (pattern) => expect.objectContaining({ code: expect.stringMatching(pattern) });

  test.each([
    ['is destroyed', () => recorder().stream.destroy(), withCode(/DESTROYED|PREMATURE_CLOSE/)],
    ['is destroyed with an error', () => quiet(recorder().stream).destroy(boom), boom],
    ['has ended', () => recorder().stream.end(), new SynodeError('something else has ended it.')],
    ['fails at once', () => recorder((done) => done(boom)).stream, boom],
    ['fails later', () => recorder((done) => slowly(() => done(boom))).stream, boom],
    [
      'fails and stays open',
      () => recorder((done) => done(boom), { autoDestroy: false }).stream,
      boom,
    ],
    ['fails as it ends', () => recorder(undefined, { final: (done) => done(boom) }).stream, boom],
    ['has no write', () => new Writable(), withCode(/NOT_IMPLEMENTED/)],
    ['cannot be opened', () => createWriteStream(join(tempFolder(), 'a/b')), withCode(/ENOENT/)],
  ])('a stream that %s rejects with the cause', async (_, makeStream, cause) => {
    for (const pause of [false, true]) {
      const adapter = create(makeStream());
      if (pause) await setImmediate();
      const error = await rejection(writeAll(adapter, events(3)));
      expect(error).toBeInstanceOf(SynodeError);
      expect(error.cause).toEqual(cause);
    }
  });

  test('a stream destroyed while it is full rejects, and does not hang', async () => {
    const { stream } = recorder(() => slowly(() => stream.destroy()), { highWaterMark: 1 });
    const error = await rejection(writeAll(create(stream), events(3)));
    expect(error.cause.code).toBe('ERR_STREAM_PREMATURE_CLOSE');
  });

  test.runIf(process.platform === 'linux')('a full disk rejects with the cause', async () => {
    const error = await rejection(writeAll(create(createWriteStream('/dev/full')), events(3)));
    expect(error.cause.code).toBe('ENOSPC');
  });

  test('serves an HTTP response, and rejects if the client leaves', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    async function connect() {
      const reply = fetch(`http://127.0.0.1:${server.address().port}`);
      const [, response] = await once(server, 'request');
      response.flushHeaders();
      return { reply: await reply, response, adapter: create(response) };
    }

    const stays = await connect();
    const [text] = await Promise.all([stays.reply.text(), writeAll(stays.adapter, events(2000))]);
    expect(text).toBe(textOf[format](events(2000)));

    const leaves = await connect();
    await Promise.all([once(leaves.response, 'close'), leaves.reply.body.cancel()]);
    await expect(writeAll(leaves.adapter, events(2000))).rejects.toThrow(SynodeError);
  });

  test('refuses a BigInt by name, and keeps the other events', async () => {
    const { stream, chunks } = recorder();
    const adapter = create(stream);
    await expect(adapter.write(event(9, { payload: { n: 1n } }))).rejects.toThrow(/"e9".*BigInt/);
    await writeAll(adapter, events(1));
    expect(chunks.join('')).toBe(textOf[format](events(1)));
  });
});

test.each([
  ['./events.jsonl', undefined, /must be a Node.js Writable/],
  [new WritableStream(), undefined, /Writable.fromWeb/],
  [new PassThrough(), { format: 'csv' }, /format must be 'jsonl' or 'json'/],
  [new PassThrough(), { fromat: 'json' }, /Did you mean "format"/],
])('refuses bad arguments (%#)', (stream, options, message) => {
  expect(() => new StreamAdapter(stream, options)).toThrow(message);
});
