import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shop } from '@synode/fixtures';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');
let folder: string;
let first: ReturnType<typeof start>;

/** Runs a copy of the example, from inside the checkout so that it finds the packages. */
function start() {
  const env = Object.entries(process.env).filter(([name]) => !/^(VITEST|SYNODE)/.test(name));
  const { status, stdout, stderr } = spawnSync(process.execPath, ['shop/start.js'], {
    cwd: folder,
    env: { ...Object.fromEntries(env), NO_COLOR: '1' },
    encoding: 'utf8',
    timeout: 240_000,
  });
  const written = (name: string) => readFileSync(join(folder, 'out', name), 'utf8');
  return { status, stdout, stderr, jsonl: written('shop.jsonl'), html: written('shop.html') };
}

const eventsIn = (jsonl: string) =>
  jsonl
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

beforeAll(() => {
  mkdirSync(join(root, 'out'), { recursive: true });
  folder = mkdtempSync(join(root, 'out', 'start-'));
  cpSync(join(root, 'examples/shop'), join(folder, 'shop'), { recursive: true });
  first = start();
});

afterAll(() => rmSync(folder, { recursive: true }));

test('runs the example tests in Vitest, and they pass', () => {
  expect(first).toMatchObject({ status: 0, stderr: '' });
  expect(first.stdout).toMatch(/Tests +4 passed \(4\)/);
});

test('writes as many valid events as it says', () => {
  const events = eventsIn(first.jsonl);
  const count = events.length.toLocaleString('en');
  expect(first.stdout).toContain(`${count} events from 2,000 shoppers (seed 1), all valid`);
  const invalid = events.filter(
    ({ name, payload }) => !shop.schemas[name].safeParse(payload).success,
  );
  expect(invalid).toEqual([]);
});

test('prints a funnel that agrees with the file', () => {
  const events = eventsIn(first.jsonl);
  for (const step of ['page_view', 'product_view', 'add_to_cart', 'begin_checkout', 'purchase']) {
    const users = new Set(events.filter(({ name }) => name === step).map(({ userId }) => userId));
    expect(first.stdout).toMatch(new RegExp(`${step} +${users.size.toLocaleString('en')} `));
  }
});

test('writes a report of the same events', () => {
  expect(first.html).toMatch(/^<!doctype html>/);
  expect(first.html).toContain(eventsIn(first.jsonl).at(-1).id);
});

test('fails once the code under test counts a duplicate, and writes the same files again', () => {
  const file = join(folder, 'shop/revenue.ts');
  writeFileSync(file, readFileSync(file, 'utf8').replace('payload.orderId', '`${orders.size}`'));

  const second = start();

  expect(second.status).toBe(1);
  expect(second.stdout).toMatch(/Tests +1 failed \| 3 passed/);
  expect(second.stderr).toContain('SYNODE_SEED=');
  expect(second.jsonl === first.jsonl && second.html === first.html).toBe(true);
});
