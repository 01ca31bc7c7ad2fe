import { type SynodeMatchers, waitingMatchers } from '@synode/testing/internal';
import { expect, onTestFinished } from 'vitest';

declare module 'vitest' {
  // Vitest 5 changed this interface's type parameters. Naming none merges with every version,
  // and leaves `any` as the one return type that suits both plain and awaited assertions.
  /* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any */
  interface Matchers extends SynodeMatchers<any> {}
  interface AsymmetricMatchersContaining extends Pick<SynodeMatchers<any>, 'toMatchEventSchema'> {}
  /* eslint-enable */
}

expect.extend(
  waitingMatchers((done) => {
    try {
      onTestFinished(() => done.then(() => undefined));
    } catch {
      // Outside a test, as in `afterAll`, there is no test to delay.
    }
  }),
);
