/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace,
   @typescript-eslint/no-unused-vars -- A merged interface must repeat the original's form. */
import type { SynodeMatchers } from '@synode/testing/internal';

// For `@jest/globals`.
declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends SynodeMatchers<R> {}
  interface AsymmetricMatchers extends Pick<SynodeMatchers, 'toMatchEventSchema'> {}
}

// The same, where a project holds a second copy of `expect` that Jest does not use.
declare module '@jest/expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends SynodeMatchers<R> {}
  interface AsymmetricMatchers extends Pick<SynodeMatchers, 'toMatchEventSchema'> {}
}

// For `@types/jest`.
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends SynodeMatchers<R> {}
    interface Expect extends Pick<SynodeMatchers, 'toMatchEventSchema'> {}
    interface InverseAsymmetricMatchers extends Pick<SynodeMatchers, 'toMatchEventSchema'> {}
  }
}
