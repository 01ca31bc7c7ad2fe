import { deriveSeed } from './derive-seed.ts';

/** All that a test's seed depends on. */
export interface TestIdentity {
  /** From `baseSeed`. */
  base: string;
  /** Relative to the project's root. */
  file: string;
  /** The titles of the enclosing groups, outermost first, and then the test's own. */
  titles: readonly string[];
  /** 0 at first. A retry is not a repeat. */
  repeat?: number;
}

/** A test's seed: the same in every runner and on every system. */
export function testSeed({ base, file, titles, repeat = 0 }: TestIdentity): string {
  return deriveSeed('test', base, file.replaceAll('\\', '/'), titles, repeat);
}
