import { basename } from 'node:path';
import type { TestInfo } from '@playwright/test';
import {
  appendNote,
  escapePattern,
  pathArgument,
  replayNote,
  type TestIdentity,
} from '@synode/testing/internal';

const DEFAULT_CONFIG = /^playwright\.config\.[cm]?[jt]s$/;

/** Adds the command that runs this test alone, on the same data, to its first error. */
export async function addReplay(testInfo: TestInfo, test: Required<TestIdentity>): Promise<void> {
  const config = testInfo.config.configFile && pathArgument(testInfo.config.configFile);
  const project = testInfo.project.name;
  const note = replayNote(test.base, [
    'playwright',
    'test',
    fileFilter(test.file),
    ...(config && !DEFAULT_CONFIG.test(config) ? [`--config=${config}`] : []),
    ...(project ? [`--project=${project}`] : []),
    // No flag picks one repeat, so the command runs up to the one that failed.
    ...(test.repeat > 0 ? [`--repeat-each=${test.repeat + 1}`] : []),
    '-g',
    titleFilter(test, testInfo.tags.length > 0),
  ]);
  if (!appendNote(testInfo.errors[0], note)) await testInfo.attach('replay', { body: note });
}

/** A pattern for the end of the file's absolute path. A bare dot matches itself, and reads better. */
function fileFilter(file: string): string {
  const tail = file.replaceAll('\\', '/').replace(/^(\.\.\/)+/, '');
  return tail.split('.').map(escapePattern).join('.').replace(/^-/, '[-]');
}

/** Playwright searches the file and the titles, each followed by its tags. Slashes keep the case. */
function titleFilter({ file, titles }: TestIdentity, hasTags: boolean): string {
  const tags = hasTags ? '( @.*)?' : '';
  return `/${[basename(file), ...titles].map((title) => escapePattern(title) + tags).join(' ')}$/`;
}
