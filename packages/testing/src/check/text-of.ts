import { messageOf } from '@synode/core/internal';

// eslint-disable-next-line no-control-regex -- A colour code starts with the escape character.
const COLOURS = /\u001b\[[\d;]*m/g;

/** The message of anything thrown, without the colours that Jest and Playwright put in it. */
export function textOf(thrown: unknown): string {
  return messageOf(thrown).replace(COLOURS, '').trim();
}
