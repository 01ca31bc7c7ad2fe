import { isRecord } from '@synode/core/internal/utils';

const MASK = '***';
/** Masking a shorter text would damage the words around it, and it is too short for a credential. */
const SHORTEST_SECRET = 4;

/**
 * Takes credentials out of an error from `fetch` and out of its causes, in place. A runner prints
 * them all, and they can quote the URL or what the server echoed.
 */
export function maskError(error: unknown, urls: readonly URL[], headers: Headers): void {
  const values = [...headers].map(([, value]) => value);
  const secrets = [
    ...urls.flatMap(({ pathname, search }) => [pathname + search, pathname, search]),
    // The token of "Bearer token" can be quoted alone.
    ...values.flatMap((value) => [value, value.slice(value.indexOf(' ') + 1)]),
  ].filter(({ length }) => length >= SHORTEST_SECRET);
  const mask = (text: string): string =>
    secrets.reduce(
      (masked, secret) => masked.replaceAll(secret, MASK),
      text.replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s/?#"']+)[^\s"']*/g, '$1$2'),
    );

  const found = new Set([error]);
  for (const each of found) {
    if (!isRecord(each)) continue;
    for (const inner of [each.cause, each.errors].flat()) found.add(inner);
    maskFields(each, mask);
  }
}

function maskFields(error: Record<string, unknown>, mask: (text: string) => string): void {
  const set = (key: string, value: string): void => {
    if (value !== error[key]) Reflect.defineProperty(error, key, { value, configurable: true });
  };
  const { message, stack } = error;
  // Only its message: a stack's own URLs are those of scripts.
  if (typeof message === 'string' && typeof stack === 'string') {
    set('stack', stack.replace(message, mask));
  }
  for (const key of ['message', ...Object.keys(error)]) {
    const value = error[key];
    if (typeof value !== 'string' || ['code', 'hostname', 'stack'].includes(key)) continue;
    // Node's parser keeps the raw reply in `data`, from any point, so a secret may be cut in two.
    set(key, key === 'data' ? MASK : mask(value));
  }
}
