import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { collect } from '@synode/core';
import { billing, media, saas, shop } from '@synode/fixtures';
import '@synode/vitest/setup';
import { expect, test } from 'vitest';

const { resolve } = createRequire(import.meta.url);

function run(script: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve(script), ...args], {
    cwd: join(import.meta.dirname, 'projects'),
    encoding: 'utf8',
    timeout: 240_000,
  });
  return { status, output: stdout + stderr };
}

test('the scenarios load in Jest with no transform', () => {
  const config = JSON.stringify({ transform: {}, testRegex: 'test\\.cjs$', rootDir: 'jest' });
  const { status, output } = run('jest/bin/jest', '--config', config, '--no-colors');
  expect(output).toMatch(/Tests: +3 passed, 3 total/);
  expect(status).toBe(0);
});

test('their built types narrow each event, and the example compiles against them', () => {
  expect(run('typescript/bin/tsc', '--project', '.')).toEqual({ status: 0, output: '' });
});

test("their schemas can be extended and drawn from with Zod 3's types too", () => {
  const project = 'tsconfig.zod3.json';
  expect(run('typescript/bin/tsc', '--project', project)).toEqual({ status: 0, output: '' });
});

test.each(Object.entries({ shop, saas, media, billing }))(
  '%s follows its own journeys',
  (_, { journeys }) => {
    const events = collect(journeys, { users: 300, seed: 1 });
    expect(events).toFollowJourney(journeys);
    expect(events).toHaveUniqueIds();
  },
);
