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
import { readReport } from './read-report.ts';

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
    const outcomes: Outcome[] = [];
    const outcomeOf = (title: string) => outcomes.find((outcome) => outcome.title === title)!;

    // Playwright starts a new worker after each failure, so each project gets its own time limit.
    for (const name of ['no browser', 'browser']) {
      beforeAll(async () => {
        const command = `playwright test --project='${name}' --reporter=json`;
        outcomes.push(...outcomesOf(await project().shell(command)));
      });
    }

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
      expect(reportOf('fails on > a check')).toMatch(/check failed with 2 events/);
      expect(readReport(reportOf('fails on > a check')).names).toEqual(['view', 'purchase']);
      expect(reportOf('fails on > no events')).toBeUndefined();
      expect(reportOf('passes with events')).toBeUndefined();
    });

    describe('the report of a failed test', () => {
      const reportOf = (title: string, name = 'events report') =>
        readReport(outcomeOf(`fails on > ${title}`).attachments[name]);

      test('has the message of each matcher, and marks the events that it is about', () => {
        const { title, messages, marked, names } = reportOf('every matcher');
        expect(title).toBe('fails on › every matcher');
        expect(messages.map((message, index) => [message.split(':')[0], marked[index]])).toEqual([
          ['toContainEvent', [2]],
          ['not.toContainEvent', [1, 3]],
          ['toContainSequence', expect.arrayContaining([2])],
          ['toMatchEvents', [4]],
          ['toHaveNoEvents', [2]],
          ['toFollowJourney', [1]],
          ['toPassSchema', [2, 3]],
          ['toBeChronological', expect.arrayContaining([4])],
          ['toHaveUniqueIds', expect.arrayContaining([4])],
        ]);
        const named = [...messages.join().matchAll(/events\[(\d+)\] +"(.*?)"/g)];
        expect(named.length).toBeGreaterThan(messages.length);
        expect(named.map(([, row]) => names[row])).toEqual(named.map(([, , name]) => name));
      });

      test('has the arrivals that a collector leaves out, if they were checked', () => {
        expect(reportOf("a collector's duplicate")).toMatchObject({
          names: ['event 1', 'event 2', 'event 1'],
          marked: [expect.arrayContaining([2])],
        });
      });

      test('has the last list of a poll that timed out', () => {
        expect(reportOf('a poll')).toMatchObject({ names: ['a', 'b'], marked: [[1]] });
      });

      test('follows the unknownEvents option', () => {
        expect(reportOf('unknownEvents').marked).toEqual([[0, 2]]);
        const invalid = reportOf('unknownEvents').rows.filter(({ issues }) => issues);
        expect(invalid.map(({ name }) => name)).toEqual(['view', 'purchase']);
      });

      test('marks one event among those generated, and those of a check', () => {
        expect(reportOf('one generated event').marked).toEqual([[1]]);
        expect(reportOf('a matcher in a check')).toMatchObject({
          names: ['view', 'purchase'],
          marked: [[1]],
        });
      });

      test('shows the list that a matcher could not check', () => {
        expect(reportOf('a refusal')).toMatchObject({
          names: ['a'],
          messages: [expect.stringContaining('unknown option "time"')],
        });
      });

      test('is one for each list that soft assertions failed on', () => {
        expect(reportOf('soft assertions')).toMatchObject({
          names: ['a', 'b', 'c'],
          marked: [[1], [2]],
          messages: [expect.stringContaining('The first'), expect.stringContaining('"c"')],
        });
        expect(reportOf('soft assertions', 'events report 2').names).toEqual(['other']);
        expect(
          outcomeOf('fails on > soft assertions').attachments['events report 3'],
        ).toBeUndefined();
      });

      test('has no trace of an assertion that passed in the end', () => {
        const report = reportOf('something else, after retries that passed');
        expect(report).toMatchObject({ messages: ['The <b>page</b> is blank'], marked: [[]] });
        expect(report.names.length).toBeGreaterThanOrEqual(3);
      });

      test('has what analytics captured, also after the failure, with page and context', () => {
        expect(reportOf('captured events', 'captured events')).toMatchObject({
          location: expect.stringMatching(/reports\.browser\.test\.js · browser$/),
          rows: [{}, { page: { path: '/cart' }, context: { locale: 'nl' } }, { name: 'later' }],
          marked: [[1]],
        });
        expect(
          outcomeOf('fails on > captured events').attachments['events report'],
        ).toBeUndefined();
      });

      test('keeps the row numbers of each message when events are added or cleared', () => {
        const title = 'captured events that change afterwards';
        expect([
          reportOf(title, 'captured events'),
          reportOf(title, 'captured events 2'),
        ]).toMatchObject([
          { names: ['view'], marked: [[0]] },
          { names: ['earlier', 'view'], marked: [[1]] },
        ]);
      });
    });

    test('the command is printed when only a hook used the helper', () => {
      expect(outcomeOf('fails on > the data of a hook').errors).toContain('SYNODE_SEED=0');
    });

    test('a hook gets an error that names the private method, if Playwright drops it', () => {
      const { errors } = outcomeOf('fails on > a Playwright that cannot tell a hook from a test');
      expect(errors).toContain('A private part of Playwright, testInfo._currentHookType, is');
    });

    test('the command is attached when the failure has no message to hold it', () => {
      expect(outcomeOf('fails on > a thrown string').attachments.replay).toContain('SYNODE_SEED=0');
    });
  });

  testTypes(project, ['usage'], { skipLibCheck: !toolchain.versions });
}
