import { SynodeError } from '@synode/core/internal/diagnostics';
import { formatCount, messageOf } from '@synode/core/internal/utils';

/** Something that is wrong with a file. `reported` adds the file's name to the message. */
export class Problem extends SynodeError {
  /** The line or row, from 1. */
  line: number | undefined;

  constructor(message: string, { line, cause }: { line?: number; cause?: unknown } = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.line = line;
  }
}

/** A problem in one row, which `badRows: 'skip'` passes over. */
export class BadRow extends Problem {}

/** What a message calls a file, and its lines. */
export interface Place {
  readonly name: string;
  readonly unit?: 'line' | 'row';
}

/** The problem after its place, as in `export.csv, line 5: The time is …`. */
export function describeProblem({ name, unit = 'line' }: Place, problem: Problem): string {
  const line = problem.line === undefined ? '' : `, ${unit} ${formatCount(problem.line)}`;
  return `${name}${line}: ${problem.message}`;
}

/** The error to throw to the user. Anything but a `Problem` is returned as it is. */
export function reported(owner: string, place: Place, error: unknown): unknown {
  if (!(error instanceof Problem)) return error;
  const options = error.cause === undefined ? undefined : { cause: error.cause };
  return new SynodeError(`${owner}: ${describeProblem(place, error)}`, options);
}

/** A library's message, which may quote the file, on one short line. */
export function reasonOf(cause: unknown): string {
  return messageOf(cause)
    .slice(0, 160)
    .replace(/[\s\p{Cc}]+/gu, ' ');
}
