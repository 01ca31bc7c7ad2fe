import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  runRecorded,
  testReplay,
  testSameData,
  testTypes,
  useProject,
} from '../runners/harness.ts';
import { PINNED } from '../runners/pinned.ts';
import { launchOptions } from '../support/chromium.js';
import type { Toolchain } from '../support/consumer.ts';
import { outcomesOf, type Outcome } from './outcomes.ts';

/** Installs `@synode/playwright` into a project and starts the real Playwright on it. */
export function describePlaywright(toolchain: Toolchain = {}): void {
  const project = useProject({
    ...toolchain,
    from: join(import.meta.dirname, 'projects'),
    packages: ['@synode/playwright', '@synode/msw'],
    dependencies: ['typescript', '@types/node'],
  });

  beforeAll(async () => {
    project().write({ 'launch-options.json': JSON.stringify(await launchOptions()) });
  });

  describe('seeds', () => {
    const data = 'playwright test --project=data';
    // The oldest Playwright that we support has no such flag.
    const shuffle = toolchain.versions?.['@playwright/test'] ? '' : '--shuffle=3';
    const records = testSameData(project, {
      all: data,
      variants: {
        [`on two workers, from another folder ${shuffle}`]: `cd data && ${data} --config=.. --workers=2 --fully-parallel ${shuffle}`,
      },
      alone: `${data} -g removes`,
      shards: [`${data} --fully-parallel --shard=1/2`, `${data} --fully-parallel --shard=2/2`],
    });

    test('a seed is the one that every runner and version gives', () => {
      expect(records()).toContainEqual(PINNED);
    });
  });

  describe('replay', () => {
    testReplay(project, 'playwright test failures/', ['awkward', 'teardown', 'timed out']);

    test('each repeat has new data, and the command keeps the config and reaches the one that failed', async () => {
      project().write({ 'e2e.config.js': "export default { testDir: 'repeats', workers: 1 };" });
      const original = await runRecorded(
        project(),
        'playwright test -c e2e.config.js --repeat-each=2',
      );
      expect(original.replays, original.output).toHaveLength(1);
      expect(new Set(original.records.map(({ hash }) => hash)).size).toBe(2);
      const { code, records, replays } = await runRecorded(project(), original.replays[0]!);
      expect({ code, records, replays }).toEqual({
        code: 1,
        records: original.records,
        replays: original.replays,
      });
    });
  });

  describe('features', () => {
    let outcomes: Outcome[];
    const outcomeOf = (title: string) => outcomes.find((outcome) => outcome.title === title)!;

    beforeAll(async () => {
      outcomes = outcomesOf(await project().shell('playwright test features/ --reporter=json'));
    });

    test('the helper, the matchers, play, mockRoutes and analytics work', () => {
      const meantToPass = outcomes.filter(({ title }) => !title.startsWith('fails on'));
      expect(meantToPass.filter(({ passed }) => !passed)).toEqual([]);
      expect(meantToPass.length).toBeGreaterThan(15);
    });

    test('play makes a step of each action', () => {
      const { steps } = outcomeOf('runs the actions one after another, each as a step');
      expect(steps).toEqual(['view', 'purchase']);
    });

    test.each([
      ['a handler that throws', /mockRoutes: GET http:\/\/[\d.:]+\/ failed: No such table/],
      ['a body that grows without end', /mockRoutes: GET \S+ failed: The body is over 50 MB/],
      ['a body that stalls', /the response to GET \S+\/feed had not ended.*maxEvents/],
      ['a withheld upload', /mockRoutes: POST \S+\/upload failed: The browser does not give/],
    ])('mockRoutes explains %s', (title, message) => {
      expect(outcomeOf(`fails on > ${title}`).errors).toMatch(message);
    });

    test('a failure with events has a report, with the schema failures marked', () => {
      const reportOf = (title: string) => outcomeOf(title).attachments['events report'];
      expect(reportOf('fails on > a schema')).toMatch(/^<!doctype html>[^]*Not a stock number/);
      expect(reportOf('fails on > a thrown string')).toContain('sku-');
      expect(reportOf('fails on > a check')?.match(/sku-\d/g)).toHaveLength(1);
      expect(reportOf('fails on > no events')).toBeUndefined();
      expect(reportOf('passes with events')).toBeUndefined();
    });

    test('the command is printed when only a hook used the helper', () => {
      expect(outcomeOf('fails on > the data of a hook').errors).toContain('SYNODE_SEED=0');
    });

    test('the command is attached when the failure has no message to hold it', () => {
      expect(outcomeOf('fails on > a thrown string').attachments.replay).toContain('SYNODE_SEED=0');
    });
  });

  testTypes(project, ['usage'], { skipLibCheck: !toolchain.versions });
}
