import { relative } from 'node:path';
import { expect } from '@jest/globals';
import { SynodeError } from '@synode/core/internal/diagnostics';
import type { Synode } from '@synode/testing';
import {
  appendNote,
  baseSeed,
  escapePattern,
  openScope,
  pathArgument,
  replayNote,
  type TestScope,
} from '@synode/testing/internal';
import { currentTest, onTryEnd, rootDirOf, type Test, titlesOf } from './private-hooks.ts';

const base = baseSeed();
const state = expect.getState();
const { testPath = '' } = state;
const file = relative(rootDirOf(state), testPath);

/** The latest try of each test that has asked for the helper, and its number once it has ended. */
const tries = new Map<Test, { scope: TestScope; endedAs?: number }>();

/** The running test's helper. A retry gets a new one, with the same seed. */
export function currentSynode(): Synode {
  const test = currentTest();
  if (!test) {
    throw new SynodeError(
      'synode has a seed only inside a test, beforeEach or afterEach. ' +
        'Elsewhere, use createSynode(seed) from @synode/testing.',
    );
  }
  const latest = tries.get(test);
  if (latest && test.invocations <= (latest.endedAs ?? Infinity)) return latest.scope.synode;

  const scope = openScope({ base, file, titles: titlesOf(test) });
  tries.set(test, { scope });
  onTryEnd(test, () => {
    tries.set(test, { scope, endedAs: test.invocations });
    scope.end();
  });
  return scope.synode;
}

/** Adds the replay command to each failed test that used the helper. */
export function addReplayNotes(): void {
  for (const test of tries.keys()) {
    if (test.errors.length === 0) continue;
    const pattern = `^${escapePattern(titlesOf(test).join(' '))}$`;
    const args = ['jest', '--runTestsByPath', pathArgument(testPath), '-t', pattern];
    const note = replayNote(base, args);
    const [thrown] = [test.errors.at(-1)].flat();
    // A time-out is a thrown string, which Jest would print with the command's quotes escaped.
    if (!appendNote(thrown, note)) test.errors.push({ message: note, stack: note });
  }
}
