import { show } from './show.ts';

/** The message of anything thrown. Errors from another realm, such as Jest's, fail `instanceof`. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : show(thrown);
}
