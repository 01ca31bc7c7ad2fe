import * as fs from 'node:fs';
import { join } from 'node:path';
import { SynodeError } from '@synode/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { event, events, parsed, rejection, writeAll } from '../../../test/adapters/events.js';
import { tempFolder } from '../../../test/adapters/temp-folder.ts';
import { FileAdapter } from '../src/index.ts';
import { FORMATS, readEvents, readText } from './read.ts';

function setUp(format, options) {
  const folder = tempFolder();
  const path = join(folder, `events.${format}`);
  const create = (more) => new FileAdapter({ path, format, ...options, ...more });
  return { folder, path, create, read: () => readEvents(path, format) };
}

describe.each(FORMATS)('%s', (format) => {
  test('holds every event in order, and never makes the producer wait', async () => {
    const { folder, create, read } = setUp(format);
    const adapter = create();
    expect(new Set(events(3000).map((item) => adapter.write(item)))).toEqual(new Set([undefined]));
    await adapter.close();
    expect(read()).toEqual(parsed(events(3000)));
    expect(fs.readdirSync(folder)).toEqual([`events.${format}`]);
  });

  test('makes its folders, and a valid file of no events', async () => {
    const path = join(tempFolder(), 'a', 'b', 'events');
    await new FileAdapter({ path, format }).close();
    expect(readText(path)).toBe(
      { jsonl: '', json: '[]\n', csv: 'id,name,userId,sessionId,timestamp,payload\r\n' }[format],
    );
  });

  test.each([0, 1])('replaces an existing file with %i events, once in use', async (count) => {
    const { path, create, read } = setUp(format);
    fs.writeFileSync(path, 'old '.repeat(500));
    const adapter = create();
    expect(readText(path)).toMatch(/^old/);
    await writeAll(adapter, events(count));
    expect(read()).toEqual(parsed(events(count)));
  });

  test.each([
    ['append adds to a file', (create) => () => create({ append: true })],
    [
      'carries on after close',
      (create, adapter = create()) =>
        () =>
          adapter,
    ],
  ])('%s', async (_, adapters) => {
    const { create, read } = setUp(format);
    const next = adapters(create);
    const written = [];
    for (const list of [[], events(2), [], [event(2, { name: '🎉]' })], events(200)]) {
      await writeAll(next(), list);
      written.push(...list);
      expect(read()).toEqual(parsed(written));
    }
  });

  test('append copes with a file that has no last line break', async () => {
    const { path, create, read } = setUp(format);
    await writeAll(create(), events(1));
    fs.writeFileSync(path, readText(path).trimEnd());
    await writeAll(create({ append: true }), [event(1)]);
    expect(read()).toEqual(parsed(events(2)));
  });

  test('a second close does nothing', async () => {
    const { path, create } = setUp(format);
    const adapter = create();
    await writeAll(adapter, events(1));
    fs.rmSync(path);
    await adapter.close();
    expect(fs.existsSync(path)).toBe(false);
  });

  test('writes through a link, and keeps the permissions', async () => {
    const { folder, path, create } = setUp(format);
    const target = join(folder, 'target');
    fs.writeFileSync(target, '', { mode: 0o600 });
    fs.symlinkSync(target, path);
    await writeAll(create(), events(1));
    expect(readEvents(target, format)).toHaveLength(1);
    expect(fs.statSync(target).mode & 0o777).toBe(0o600);
  });

  test('refuses a cycle or a BigInt by name, and keeps the other events', async () => {
    const { create, read } = setUp(format);
    const adapter = create();
    const cyclic = event(8);
    cyclic.payload.event = cyclic;
    await adapter.write(event(0));
    await expect(adapter.write(cyclic)).rejects.toThrow(/"page_view" \(id "e8".*cycle/);
    await expect(adapter.write(event(9, { payload: { n: 1n } }))).rejects.toThrow(/"e9".*BigInt/);
    await writeAll(adapter, [event(1)]);
    expect(read()).toEqual(parsed(events(2)));
  });

  test.runIf(process.platform === 'linux')('a full disk rejects with the cause', async () => {
    const adapter = new FileAdapter({ path: '/dev/full', format });
    const error = await rejection(adapter.write(event(0)));
    expect(error).toBeInstanceOf(SynodeError);
    expect(error.message).toMatch(/\/dev\/full: ENOSPC.*Free some space/);
    expect(error.cause.code).toBe('ENOSPC');
    await expect(adapter.write(event(1))).rejects.toBe(error);
    await expect(adapter.close()).rejects.toBe(error);
    await adapter.close();
    expect(fs.statSync('/dev/full').isCharacterDevice()).toBe(true);
  });

  test.each([0, 1])('an unwritable path rejects with the cause (%i events)', async (count) => {
    const { folder, path, create } = setUp(format);
    fs.writeFileSync(path, '');
    const fail = (options) => rejection(writeAll(create(options), events(count)));
    expect((await fail({ path: folder })).cause.code).toBe('EISDIR');
    expect((await fail({ path: join(path, 'a', 'b') })).cause.code).toBe('ENOTDIR');
  });
});

describe.each(['jsonl', 'csv'])('%s, without close', (format) => {
  test('has each event of a trickle at once', () => {
    const { create, read } = setUp(format);
    const adapter = create();
    for (const count of [1, 2, 3]) {
      adapter.write(event(count));
      expect(read()).toHaveLength(count);
    }
  });

  test('has all of a flood as soon as it pauses', async () => {
    const { create, read } = setUp(format);
    const adapter = create();
    for (const item of events(1234)) adapter.write(item);
    await new Promise(process.nextTick);
    expect(read()).toHaveLength(1234);
  });

  test('keeps up with a synchronous loop, by size and by time', () => {
    const now = vi.spyOn(Date, 'now').mockReturnValue(1000);
    onTestFinished(() => now.mockRestore());
    const { create, read } = setUp(format);
    const adapter = create();
    for (const item of events(5000)) adapter.write(item);
    expect(read().length).toSatisfy((count) => count > 3500 && count < 5000);
    now.mockReturnValue(1100);
    adapter.write(event(5000));
    expect(read()).toHaveLength(5001);
  });
});

describe('json', () => {
  test('leaves the old file alone until close', async () => {
    const { path, create, read } = setUp('json');
    fs.writeFileSync(path, '["old"]');
    const adapter = create();
    for (const item of events(2000)) adapter.write(item);
    expect(read()).toEqual(['old']);
    await adapter.close();
    expect(read()).toHaveLength(2000);
  });

  test('leaves no draft behind when it fails', async () => {
    const { folder, path, create } = setUp('json');
    const adapter = create();
    adapter.write(event(0));
    fs.mkdirSync(path);
    await expect(adapter.close()).rejects.toThrow(/EISDIR/);
    expect(fs.readdirSync(folder)).toEqual(['events.json']);
  });

  test.each([
    ['', []],
    [' [ \n ] ', []],
    ['[[]]', [[]]],
    [JSON.stringify(['é['.repeat(3000)], null, 2), ['é['.repeat(3000)]],
  ])('append continues an array that another program wrote (%#)', async (text, items) => {
    const { path, create, read } = setUp('json', { append: true });
    fs.writeFileSync(path, text);
    await writeAll(create(), events(1));
    expect(read()).toEqual([...items, parsed(event(0))]);
  });

  test.each(['{"a":[1]}', '[1, 2', 'a,b]'])('append refuses to add to %s', async (text) => {
    const { path, create } = setUp('json', { append: true });
    fs.writeFileSync(path, text);
    await expect(writeAll(create(), events(1))).rejects.toThrow(/does not hold a JSON array/);
    expect(readText(path)).toBe(text);
  });
});

test.each([
  [{ path: undefined }, /path is missing/],
  [{ format: undefined }, /format is missing/],
  [{ format: 'xml' }, /format must be 'jsonl' or 'json' or 'csv', but got "xml"/],
  [{ partition: 'hourly' }, /partition must be 'daily' or 'none'/],
  [{ apend: true }, /Did you mean "append"/],
  [{ filePattern: '{date}.csv' }, /Add partition: 'daily'/],
  [{ partition: 'daily', filePattern: 'all.csv' }, /filePattern must be a file name with \{date\}/],
  [{ partition: 'daily', filePattern: '{date}-{hour}' }, /no other placeholder/],
  [{ format: 'jsonl', columns: ['a'] }, /columns is for format 'csv'/],
  [{ columns: ['a..b'] }, /must be a path into the payload/],
  [{ columns: ['name', 'payload.name'] }, /"payload.name" twice/],
])('refuses %j', (options, message) => {
  expect(() => new FileAdapter({ path: 'out', format: 'csv', ...options })).toThrow(message);
});
