import { writeFile } from 'node:fs/promises';
import type { TestInfo } from '@playwright/test';
import { messageOf } from '@synode/core/internal';
import { renderReport } from '@synode/testing';
import { evidence, type Events } from './evidence.ts';
import { hasFailed } from './has-failed.ts';

/** Attaches the HTML report of `events` to a test that has failed. */
export async function attachReport(
  testInfo: TestInfo,
  name: string,
  events: Events,
): Promise<void> {
  if (events.length === 0 || !hasFailed(testInfo)) return;
  const { eventSchema, journeys } = evidence();
  const path = testInfo.outputPath(`${name.replaceAll(' ', '-')}.html`);
  try {
    await writeFile(path, renderReport(events, { eventSchema, journeys }));
    // By path, since only then does a terminal reporter say where the page is.
    testInfo.attachments.push({ name, path, contentType: 'text/html' });
  } catch (error) {
    // A second error would draw the eye from the one that failed the test.
    await testInfo.attach(name, { body: `No report could be made: ${messageOf(error)}` });
  }
}
