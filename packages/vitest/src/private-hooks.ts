import * as vitest from 'vitest';

interface Runner {
  onBeforeTryTask: (
    this: unknown,
    test: vitest.RunnerTestCase,
    options?: { repeats: number },
  ) => unknown;
  [HOOKED]?: true;
}

type Runners = Partial<Record<'TestRunner' | 'VitestTestRunner', { prototype: Runner }>>;

const HOOKED = Symbol.for('synode.vitest.hooked');
/** Where Vitest has its runner before 4.1. In a variable, since Vitest 5 cannot resolve it. */
const OLD_ENTRY = 'vitest/runners';

/**
 * Calls `hook` before each try of a test in this worker, whatever its file. With `isolate: false`, a
 * module that a setup file imports runs only once, so its `beforeEach` is the first file's alone.
 */
export async function beforeEachTry(
  hook: (context: vitest.TestContext, repeat?: number) => void,
): Promise<void> {
  const runner = await findRunner();
  if (!runner || runner[HOOKED]) return;
  runner[HOOKED] = true;
  const { onBeforeTryTask } = runner;
  runner.onBeforeTryTask = function (test, options) {
    const result = onBeforeTryTask.call(this, test, options);
    // The task's own count is set only after this.
    hook(test.context, options?.repeats);
    return result;
  };
}

async function findRunner(): Promise<Runner | undefined> {
  const { TestRunner } = vitest as unknown as Runners;
  if (TestRunner) return TestRunner.prototype;
  // Browser mode cannot import by a bare name.
  const old = (await import(/* @vite-ignore */ OLD_ENTRY).catch(() => ({}))) as Runners;
  return old.VitestTestRunner?.prototype;
}
