import { SynodeError } from '../synode-error.ts';
import { isThenable } from '../utils/guards.ts';

/** Keeps a promise that nobody will await from also ending the process when it rejects. */
export function ignoreRejection(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => undefined);
}

/** What a user's function returned, unless it is async. */
export function assertSyncResult<T>(value: T): T {
  if (isThenable(value)) {
    ignoreRejection(value);
    throw new SynodeError(
      'It returned a promise, but it must be synchronous. ' +
        'Load the data first, and pass it in `preloadedDatasets`.',
    );
  }
  return value;
}

/** The error for a function that returned `undefined` in place of `wanted`, such as "the row". */
export function missingResultError(wanted: string, hint = ''): SynodeError {
  const advice = hint || ` To return an object, write \`() => ({ … })\`.`;
  return new SynodeError(`It returned nothing in place of ${wanted}.${advice}`);
}
