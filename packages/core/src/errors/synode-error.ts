import { brand } from './brand.ts';

/** The base of every error that Synode throws. */
export class SynodeError extends Error {
  static {
    brand(this, 'SynodeError');
  }

  /** What the adapter's `close` threw, when this error had already ended the run. */
  declare readonly suppressed?: unknown;
}
