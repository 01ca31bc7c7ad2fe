import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeed } from '../support/run.ts';
import { serve } from './server.ts';
import { tempFolder } from './temp-folder.ts';

const script = (name) => join(import.meta.dirname, 'projects', `${name}.js`);
const node = (cwd, ...args) => succeed(process.execPath, args, { cwd });
/** Runs a shell line in which "$@" starts Node with `args`. */
const shell = (cwd, line, ...args) =>
  succeed('sh', ['-c', line, 'sh', process.execPath, ...args], { cwd });
const idsIn = (...path) => readFileSync(join(...path), 'utf8').match(/\be\d+\b/g);

test.each([
  ['file', 'jsonl'],
  ['file', 'json'],
  ['file', 'csv'],
  ['stream', 'jsonl'],
  ['stream', 'json'],
  ['http', 'json'],
])('two million events reach a %s as %s under a 128 MB heap', async (...args) => {
  const heap = '--max-old-space-size=128';
  const { stdout } = await node(tempFolder(), heap, script('two-million'), ...args);
  expect(stdout).toBe('2000000\n');
});

test.each(['jsonl', 'json', 'csv'])(
  'four years of daily %s files, in any order, fit a limit of 40 open files',
  async (format) => {
    const folder = tempFolder();
    await shell(folder, 'ulimit -n 40 && exec "$@"', script('many-days'), format);
    const names = readdirSync(folder).sort();
    expect([names.length, names.at(-1)]).toEqual([1461, `events-2027-12-31.${format}`]);
    expect(idsIn(folder, names[0])).toEqual(['e0', 'e1461', 'e2922']);
    expect(names.filter((name) => idsIn(folder, name).length !== 3)).toEqual([]);
  },
);

test('no adapter keeps Node alive, and lines reach the disk without close', async () => {
  const folder = tempFolder();
  const { url, requests } = await serve();
  await node(folder, script('unclosed'), url);
  expect(requests).toHaveLength(1);
  for (const name of ['jsonl', 'csv', 'stream']) expect(idsIn(folder, name)).toHaveLength(1234);
  expect(readdirSync(folder)).not.toContain('json');
});

test('Node stays alive for a retry that close is waiting on', async () => {
  const { url, requests } = await serve(({ index }) => (index === 0 ? 503 : 200));
  await node(tempFolder(), script('retrying'), url);
  expect(requests).toHaveLength(2);
});

test('a read-only file rejects with the cause, and is left as it was', async () => {
  const folder = tempFolder();
  chmodSync(folder, 0o777);
  writeFileSync(join(folder, 'kept'), 'e7', { mode: 0o444 });
  const { stdout } = await node(folder, script('read-only'));
  expect(stdout).toBe('EACCES\n'.repeat(3));
  expect([readdirSync(folder), idsIn(folder, 'kept')]).toEqual([['kept'], ['e7']]);
});

test.each(['jsonl', 'json'])('stdout stays open after %s', async (format) => {
  const { stdout } = await node(tempFolder(), script('to-stdout'), format);
  expect(stdout.match(/"id"/g)).toHaveLength(20_000);
  expect(stdout.endsWith('\nstill open\n')).toBe(true);
});

test.each(['jsonl', 'json'])('a closed pipe rejects %s with the cause', async (format) => {
  const { stderr } = await shell(tempFolder(), '"$@" | head -1', script('to-stdout'), format);
  expect(stderr).toBe('SynodeError EPIPE\n');
});
