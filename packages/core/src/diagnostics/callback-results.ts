import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isThenable } from '../utils/guards.ts';
import type { Rule } from './rules.ts';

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

/** What a function must return, and what to make of that. */
export interface ResultReader<Given, Result> {
  readonly rule: Rule;
  /** For a value that passes `rule`. */
  read(owner: string, value: Given): Result;
}

/** Checks and reads what the function given as `role` returned. `hint` adds to the message. */
export function readResult<Given, Result>(
  role: string,
  value: Given,
  reader: ResultReader<Given, Result>,
  hint = (): string => '',
): Result {
  if (reader.rule.test(assertSyncResult(value))) return reader.read(`What ${role} returned`, value);
  throw new SynodeError(
    `${role} must return ${reader.rule.expected}, but returned ${show(value)}.${hint()}`,
  );
}
