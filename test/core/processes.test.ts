import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GOLDEN } from '../../packages/core/test/support/golden.js';
import { root } from '../../scripts/workspaces.js';
import { succeed } from '../support/run.ts';

const PRELUDE = `
  import * as core from '@synode/core';
  const journey = core.defineJourney({ id: 'j', steps: [{ event: 'a', repeat: 5 }] });
`;
const nodeArguments = (code) => [
  '--max-old-space-size=32',
  '--input-type=module',
  '-e',
  PRELUDE + code,
];

/** Runs `code` in a Node process with a small heap, as "$@" in a bash command. */
function node(code, { shell = '"$@"', env = {} } = {}) {
  const args = ['-o', 'pipefail', '-c', shell, 'bash', process.execPath, ...nodeArguments(code)];
  return succeed('bash', args, { cwd: root, env });
}

test.each([
  ['Pacific/Kiritimati', 'tr_TR.UTF-8', '1999-12-31'],
  ['America/St_Johns', 'ar_EG.UTF-8', '2038-06-01'],
])('the golden hashes hold in %s, in the locale %s, on %s', async (TZ, LC_ALL, today) => {
  const golden = JSON.stringify(join(root, 'packages/core/test/support/golden.js'));
  const { stdout } = await node(
    `const now = Date.parse('${today}');
     globalThis.Date = class extends Date {
       static now = () => now;
       constructor(...args) { super(...(args.length ? args : [now])); }
     };
     const { goldenHashes } = await import(${golden});
     console.log(JSON.stringify(await goldenHashes(core)));`,
    { env: { TZ, LC_ALL } },
  );
  expect(JSON.parse(stdout)).toEqual(GOLDEN);
});

test('generate and an endless stream run in a 32 MB heap, with faults and validation', async () => {
  const { stdout } = await node(`
    const faults = { drop: 0.1, duplicate: 0.1, late: { rate: 0.2, by: 60_000 } };
    const eventSchema = { schema: { a: core.defineEventSchema({}) } };
    const options = { faults, eventSchema, maxEvents: 400_000 };
    let count = 0;
    await core.generate(journey, { ...options, users: 1e9, adapter: { write() { count++; } } });
    for await (const event of core.stream(journey, { ...options, users: Infinity, concurrency: 200 })) count++;
    console.log(String(count));`);
  expect(stdout).toBe('800000\n');
});

test('the process ends by itself after an abort in the middle of a long wait', async () => {
  const { stdout } = await node(`
    const controller = new AbortController();
    const pacing = { mode: 'fixed', delayMs: 3_600_000 };
    for await (const event of core.stream(journey, { pacing, signal: controller.signal })) {
      console.log(event.name);
      setTimeout(() => controller.abort(), 20);
    }`);
  expect(stdout).toBe('a\n');
});

test('warn mode prints to stderr', async () => {
  const { stdout, stderr } = await node(`
    core.collect(journey, { eventSchema: { schema: {}, unknownEvents: 'fail', mode: 'warn' } });`);
  expect(stdout).toBe('');
  expect(stderr).toContain('5 of 5 events failed validation');
});

describe('the console adapter', () => {
  const endless = 'await core.generate(journey, { users: 1e12 });';

  test('ends the run quietly when a pipe closes', async () => {
    expect(await node(endless, { shell: '"$@" | head -n 1' })).toMatchObject({
      stdout: '{\n',
      stderr: '',
    });
  });

  test('ends the run quietly when a parent process stops reading', async () => {
    const child = spawn(process.execPath, nodeArguments(endless), { cwd: root, timeout: 120_000 });
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test('waits for a slow reader, and loses nothing', async () => {
    const code = 'await core.generate(journey, { users: 2_000 }); process.exit();';
    const { stdout } = await node(code, { shell: `"$@" | (sleep 1; grep -c '"name"')` });
    expect(stdout).toBe('10000\n');
  });

  test('fails when stdout is full', async () => {
    await expect(
      node('await core.generate(journey);', { shell: '"$@" > /dev/full' }),
    ).rejects.toThrow(/SynodeError: Could not write to stdout: ENOSPC/);
  });
});

test('collect throws before it fills the heap, and holds what fits', async () => {
  const { stdout } = await node(
    `console.log(core.collect(journey, { users: 5_000 }).length);
     try { core.collect(journey, { users: 900_000 }); } catch (error) { console.log(error.message); }`,
  );
  expect(stdout).toMatch(/^25000\ncollect has nearly filled Node's heap.*Lower users/);
});

test('with session slots, a long stream fits the heap, and one that cannot throws', async () => {
  const { stdout } = await node(
    `async function count(sessionGap) {
       const returning = { ...journey, sessions: 2, sessionGap };
       const options = { seed: 1, users: 100_000, concurrency: 20, slots: 'sessions' };
       let events = 0;
       for await (const event of core.stream(returning, options)) events++;
       return String(events);
     }
     console.log(await count(600_000));
     await count(1e12).catch((error) => console.log(error.message));`,
  );
  expect(stdout).toMatch(/^1000000\nstream has nearly filled Node's heap.*Lower concurrency/);
});
