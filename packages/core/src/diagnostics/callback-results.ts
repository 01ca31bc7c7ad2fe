import { SynodeError } from '../synode-error.ts';
import { isThenable } from '../utils/guards.ts';

/** Keeps a promise that nobody will await from also ending the process when it rejects. */
export function abandon(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => undefined);
}

/** What a user's function gave, unless it is async. */
export function assertSync<T>(value: T): T {
  if (isThenable(value)) {
    abandon(value);
    throw new SynodeError(
      'It returned a promise, but it must be synchronous. ' +
        'Load the data first, and pass it in `preloadedDatasets`.',
    );
  }
  return value;
}

/** The error for a function that gave `undefined` in place of `wanted`, such as "the row". */
export function returnedNothing(wanted: string, finding = ''): SynodeError {
  const advice = finding || ` To return an object, write \`() => ({ … })\`.`;
  return new SynodeError(`It returned nothing in place of ${wanted}.${advice}`);
}
