// A setup file gets no public view of Jest's tests: `afterEach` never sees a concurrent test or a
// failure, and a custom environment would take the place of the user's. So this file, and no
// other, reads the state that jest-circus keeps on the global object. Jest 29 and 30 agree on it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { SynodeError } from '@synode/core/internal/diagnostics';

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
  if (key) return Reflect.get(globalThis, key) as State;
  throw new SynodeError(
    "@synode/jest/setup needs Jest's default runner, jest-circus. Remove the testRunner option.",
  );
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

/** Hears each assignment to a field, in place of any earlier listener. */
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
