import { join } from 'node:path';
import { matchers } from '@synode/testing/internal';
import { expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { outcomesOf } from '../playwright/outcomes.ts';
import { run } from '../support/run.ts';

const SOURCES = 5;
const MATCHERS = Object.keys(matchers).length;

test('every matcher can fail on every kind of source, plain and under .not', async () => {
  const config = join(import.meta.dirname, 'projects');
  const args = ['test', `--config=${config}`, '--reporter=json', '--workers=1'];
  const outcomes = outcomesOf(await run('playwright', args, { cwd: root }));

  expect(
    outcomes.filter(({ passed }) => !passed).map(({ title, errors }) => [title, errors]),
  ).toEqual([]);
  expect(outcomes).toHaveLength(SOURCES * MATCHERS + 1);
});
