// This package's reads of Jest's private state. docs/architecture.md lists them.
//
// `afterEach` never sees a concurrent test or a failure, and a custom environment would replace the
// user's. jest-circus 30.5 exports `addEventHandler`, but 29 does not, and loading it adds 25 ms to
// each test file. So this reads the state that jest-circus 29 and 30 keep on the global object.
import { AsyncLocalStorage } from 'node:async_hooks';
import { privateHookMessage, SynodeError } from '@synode/core/internal/diagnostics';

interface Block {
  type: 'describeBlock';
  name: string;
  parent?: Block;
  children: (Block | Test)[];
}

export interface Test {
  type: 'test';
  name: string;
  parent: Block;
  concurrent: boolean;
  fn: (...args: unknown[]) => unknown;
  /** Each is what was thrown, or a pair that starts with it. */
  errors: unknown[];
  /** How many tries have started. */
  invocations: number;
  status?: string | null;
}

interface State {
  rootDescribeBlock: Block;
  currentlyRunningTest?: Test | null;
}

const concurrentTest = new AsyncLocalStorage<Test>();
const endCallbacks = new WeakMap<Test, (() => void)[]>();
const state = findState();
let sequentialTest: Test | undefined;

function findState(): State {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  if (!key) {
    throw new SynodeError(
      "@synode/jest/setup needs Jest's default runner, jest-circus. Remove the testRunner option. " +
        'If none is set, use a version of Jest that Synode supports (see docs/compatibility.md).',
    );
  }
  const found = Reflect.get(globalThis, key) as Partial<State>;
  if (Array.isArray(found.rootDescribeBlock?.children) && 'currentlyRunningTest' in found) {
    return found as State;
  }
  const effect = 'Synode cannot tell which test is running';
  throw new SynodeError(privateHookMessage('Jest', 'the state of jest-circus', effect));
}

/** Jest's `rootDir`, from `expect.getState()`. No public API gives it to a test. */
export function rootDirOf(expectState: object): string {
  const { snapshotState } = expectState as { snapshotState?: { _rootDir?: unknown } };
  if (typeof snapshotState?._rootDir === 'string') return snapshotState._rootDir;
  const effect = "Synode cannot derive a test's seed from its path";
  throw new SynodeError(privateHookMessage('Jest', 'snapshotState._rootDir', effect));
}

/** Lets `currentTest` work. Call before any test starts. */
export function trackTests(): void {
  trackConcurrentTests(state.rootDescribeBlock);
  // Jest 30.0 runs concurrent tests beside the others, and each of them overwrites this field.
  watch(state, 'currentlyRunningTest', (test) => {
    if (!test || test.concurrent) return;
    sequentialTest = test;
    onTryEnd(test, () => (sequentialTest = undefined));
  });
}

/** Tells concurrent tests apart, even two with one title. */
function trackConcurrentTests(block: Block): void {
  for (const child of block.children) {
    if (child.type === 'describeBlock') {
      trackConcurrentTests(child);
    } else if (child.concurrent) {
      // A proxy keeps the function's length, from which Jest learns that it takes `done`.
      child.fn = new Proxy(child.fn, {
        apply: (fn, self, args) => concurrentTest.run(child, () => fn.apply(self, args)),
      });
    }
  }
}

/** The test that the calling code runs for, in its body or in a `beforeEach` or `afterEach`. */
export function currentTest(): Test | undefined {
  return concurrentTest.getStore() ?? sequentialTest;
}

/** Calls back when the running try of the test ends, however it ends, after its hooks. */
export function onTryEnd(test: Test, callback: () => void): void {
  const callbacks = endCallbacks.get(test) ?? [];
  callbacks.push(callback);
  endCallbacks.set(test, callbacks);
  watch(test, 'status', (status) => {
    if (status) for (const each of callbacks.splice(0)) each();
  });
}

/** Calls `listener` on each assignment to a field. It replaces any earlier listener. */
function watch<T, K extends keyof T>(object: T, key: K, listener: (value: T[K]) => void): void {
  let current = object[key];
  Object.defineProperty(object, key, {
    configurable: true,
    get: () => current,
    set(value: T[K]) {
      current = value;
      listener(value);
    },
  });
}

/** The titles of a test's blocks, outermost first, and then its own. */
export function titlesOf({ name, parent }: Block | Test): string[] {
  return parent ? [...titlesOf(parent), name] : [];
}
