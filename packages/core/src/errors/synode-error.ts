import { brand } from './brand.ts';

/** The base of every error that Synode throws. */
export class SynodeError extends Error {
  static {
    brand(this, 'SynodeError');
  }
}
