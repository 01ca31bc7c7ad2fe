import type { Synode } from '@synode/testing';
import { appendNote, baseSeed, openScope, replayNote } from '@synode/testing/internal';
import type { TestContext } from 'vitest';
import { replayArguments, titlesOf } from './replay-arguments.ts';

const base = baseSeed();
const running = new WeakMap<TestContext, Synode>();

/** The helper of a test's current try. The setup file and the fixture get the same one. */
export function synodeFor(context: TestContext, repeat = context.task.result?.repeatCount): Synode {
  const known = running.get(context);
  if (known) return known;

  const { task } = context;
  const scope = openScope({ base, file: task.file.name, titles: titlesOf(task), repeat });
  running.set(context, scope.synode);

  context.onTestFinished(() => {
    running.delete(context);
    scope.end();
  });
  context.onTestFailed(() => {
    if (!scope.used) return;
    appendNote(task.result?.errors?.at(-1), replayNote(base, replayArguments(task)));
  });
  return scope.synode;
}
