import { SynodeError } from '../errors/synode-error.ts';
import { isThenable } from './guards.ts';

/** Keeps a promise that nobody will await from also ending the process when it rejects. */
export function abandon(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => undefined);
}

/** What a user's function gave, unless it is async or forgot to return. */
export function returned<T>(value: T): T {
  if (value === undefined) {
    throw new SynodeError('It returned nothing. To return an object, write `() => ({ … })`.');
  }
  if (isThenable(value)) {
    abandon(value);
    throw new SynodeError(
      'It returned a promise, but it must be synchronous. ' +
        'Load the data first, and pass it in `preloadedDatasets`.',
    );
  }
  return value;
}
