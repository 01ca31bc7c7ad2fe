import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { outcomesOf, type Outcome } from '../playwright/outcomes.ts';
import { run } from '../support/run.ts';

const config = join(import.meta.dirname, 'projects');
let outcomes: Outcome[];

beforeAll(async () => {
  const args = ['test', `--config=${config}`, '--reporter=json', '--workers=1'];
  outcomes = outcomesOf(await run('playwright', args, { cwd: root }));
});

const bugs = Object.entries({
  'a missing event': /"begin_checkout" is missing before it/,
  'a double fire': /unexpected "purchase" after "purchase"[^]*double fire/,
  'a number sent as a string': /payload\.total\s+received\s+"\d+\.00" \(string\)/,
  'a misspelt name': /unexpected "add_to_crat"[^]*misspelt "add_to_cart"/,
  'a wrong order': /Wrong order: .*"begin_checkout" belongs before .*"purchase"/,
});

test('the shop passes the closed loop', () => {
  const sound = outcomes.filter(({ title }) => !bugs.some(([bug]) => bug === title));
  expect(sound.map(({ errors }) => errors)).toEqual(['', '', '', '', '']);
  expect(sound.every(({ passed }) => passed)).toBe(true);
});

test.each(bugs)('%s fails with a message that points at it', (bug, message) => {
  const { errors, attachments } = outcomes.find(({ title }) => title === bug)!;
  expect(errors).toMatch(message);
  expect(errors).toContain('SYNODE_SEED=0 npx playwright test');
  expect(attachments['captured events']).toMatch(/^<!doctype html>[^]*snowplow/);
});
