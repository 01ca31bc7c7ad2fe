import { escapePattern, pathArgument } from '@synode/testing/internal';
import type { RunnerTask, RunnerTestCase } from 'vitest';
import { repeatsOfRun } from './private-hooks.ts';

/** The titles of a task's suites, outermost first, and then its own. */
export function titlesOf(task: Pick<RunnerTask, 'name' | 'suite'>): string[] {
  return [...(task.suite ? titlesOf(task.suite) : []), task.name];
}

/** The command line that runs this test alone. */
export function replayArguments(test: Readonly<RunnerTestCase>): string[] {
  const { filepath, projectName } = test.file;
  // Vitest 5 matches against titles joined by " > ", and earlier versions by a space.
  const pattern = `^${titlesOf(test).map(escapePattern).join(' (> )?')}$`;
  const repeats = repeatsOfRun();
  return [
    ...['vitest', 'run', pathArgument(filepath), '-t', pattern],
    ...(projectName ? [`--project=${projectName}`] : []),
    ...(repeats ? [`--repeats=${repeats}`] : []),
  ];
}
