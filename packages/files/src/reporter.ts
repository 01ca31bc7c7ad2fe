import { warn } from '@synode/core/internal/diagnostics';
import { formatCount } from '@synode/core/internal/utils';
import { describeProblem, type Place, type Problem, reported } from './problem.ts';

/** The words around a count, as in "skipped 2 bad rows". */
interface Warning {
  readonly verb: string;
  readonly noun: string;
  readonly rest?: string;
}

/** Counts one thing that was skipped or assumed. `example` is called only for the first of its kind. */
export type Warn = (kind: Warning, example: () => Problem) => void;

/** Knows which file a call is reading, for its error and its warnings. */
export class Reporter {
  place: Place = { name: '' };
  readonly #owner: string;
  readonly #warnings = new Map<Warning, { count: number; first: string }>();

  constructor(owner: string) {
    this.#owner = owner;
  }

  readonly warn: Warn = (kind, example) => {
    const known = this.#warnings.get(kind);
    if (known) known.count++;
    else this.#warnings.set(kind, { count: 1, first: describeProblem(this.place, example()) });
  };

  /** The error to throw to the user. */
  located(error: unknown): unknown {
    return reported(this.#owner, this.place, error);
  }

  /** Prints one warning for each kind, with a count. */
  printWarnings(): void {
    for (const [{ verb, noun, rest = '' }, { count, first }] of this.#warnings) {
      const things = `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
      warn(`${this.#owner} ${verb} ${things}${rest}. ${count === 1 ? '' : 'The first: '}${first}`);
    }
  }
}
