import { SynodeError } from '@synode/core/internal/diagnostics';
import { show } from '@synode/core/internal/utils';

/** A query string or form. Unlike URLSearchParams, it throws on a broken escape. */
export function parseQuery(query: string): Record<string, string> {
  const pairs = query.replace(/^\?/, '').split('&').filter(Boolean);
  return Object.fromEntries(
    pairs.map((pair) => {
      const split = pair.includes('=') ? pair.indexOf('=') : pair.length;
      return [decodePart(pair.slice(0, split)), decodePart(pair.slice(split + 1))];
    }),
  );
}

function decodePart(part: string): string {
  try {
    return decodeURIComponent(part.replaceAll('+', ' '));
  } catch (cause) {
    throw new SynodeError(`${show(part.slice(0, 80), 60)} has a broken percent escape`, { cause });
  }
}
