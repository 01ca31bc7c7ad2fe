import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { event, events, idsOf, writeAll } from '../../../test/adapters/events.js';
import { tempFolder } from '../../../test/adapters/temp-folder.ts';
import { FileAdapter } from '../src/index.ts';
import { FORMATS, readEvents, readText } from './read.ts';

const at = (...times) => times.map((time, n) => event(n, { timestamp: new Date(time) }));

describe.each(FORMATS)('%s', (format) => {
  const create = (path, more) => new FileAdapter({ path, format, partition: 'daily', ...more });
  const read = (folder) =>
    Object.fromEntries(
      readdirSync(folder).map((name) => [name, idsOf(readEvents(join(folder, name), format))]),
    );

  test('splits by UTC day, in any order and any time zone', async () => {
    vi.stubEnv('TZ', 'Pacific/Auckland');
    onTestFinished(() => vi.unstubAllEnvs());
    const folder = join(tempFolder(), 'out');
    const list = at('2026-01-15T23:59:59.999Z', '2026-01-16T00:00Z', -1, '2026-01-15T00:00Z');
    await writeAll(create(folder), list);
    expect(read(folder)).toEqual({
      [`events-1969-12-31.${format}`]: ['e2'],
      [`events-2026-01-15.${format}`]: ['e0', 'e3'],
      [`events-2026-01-16.${format}`]: ['e1'],
    });
  });

  test('a new adapter replaces only its own days, and a used one carries on', async () => {
    const folder = tempFolder();
    await writeAll(create(folder), at('2026-01-01', '2026-01-02'));
    const adapter = create(folder);
    await writeAll(adapter, at('2026-01-02'));
    await writeAll(adapter, at('2026-01-03', '2026-01-02'));
    expect(Object.values(read(folder))).toEqual([['e0'], ['e0', 'e1'], ['e0']]);
  });

  test('filePattern can name folders, and repeat a placeholder', async () => {
    const folder = tempFolder();
    await writeAll(create(folder, { filePattern: 'day={date}/{date}.{ext}' }), events(1));
    expect(read(join(folder, 'day=2026-01-15'))).toEqual({ [`2026-01-15.${format}`]: ['e0'] });
  });

  test('no events gives an empty folder', async () => {
    const folder = join(tempFolder(), 'out');
    await create(folder).close();
    expect(read(folder)).toEqual({});
  });

  test('a failure between writes is reported at close', async () => {
    const folder = tempFolder();
    mkdirSync(join(folder, `events-2026-02-01.${format}`));
    const now = vi.spyOn(Date, 'now').mockReturnValue(1000);
    onTestFinished(() => now.mockRestore());
    const adapter = create(folder);
    for (const item of [...events(200), ...at('2026-02-01')]) {
      expect(adapter.write(item)).toBeUndefined();
    }
    await new Promise(process.nextTick);
    await expect(adapter.close()).rejects.toThrow(/2026-02-01.*EISDIR/);
    expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});

test('a JSON day stays as it was when a later write fails', async () => {
  const path = tempFolder();
  writeFileSync(join(path, '2026-01-01'), '["old"]');
  mkdirSync(join(path, '2026-01-02'));
  const adapter = new FileAdapter({
    path,
    format: 'json',
    partition: 'daily',
    filePattern: '{date}',
  });
  await expect(writeAll(adapter, at('2026-01-01', '2026-01-02'))).rejects.toThrow(/EISDIR/);
  await expect(adapter.close()).rejects.toThrow(/EISDIR/);
  expect(readText(join(path, '2026-01-01'))).toBe('["old"]');
});

test.each([new Date(NaN), '2026-01-15'])('refuses the timestamp %s by name', async (timestamp) => {
  const adapter = new FileAdapter({ path: tempFolder(), format: 'jsonl', partition: 'daily' });
  await expect(adapter.write(event(4, { timestamp }))).rejects.toThrow(/"e4".*valid Date/);
});

test.each([
  [{ partition: 'none', filePattern: '{date}.log' }, ['filePattern is ignored']],
  [{ escapeFormulas: false }, ['escapeFormulas is ignored']],
  [{ format: 'csv', partition: 'daily', filePattern: '{date}.log', escapeFormulas: false }, []],
])('warns of what %j leaves with no effect', (options, messages) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  new FileAdapter({ path: join(tempFolder(), 'out'), format: 'jsonl', ...options });
  expect(warn.mock.calls.flat()).toEqual(messages.map((text) => expect.stringContaining(text)));
});
