/** A place to send to, as sources of regular expressions. */
interface Address {
  origin: string;
  /** `''`, or a path with no slash at its end. */
  path: string;
}

const ADDRESS =
  /^(?:(?:https?:\/\/)?(?<any>\*\.)?(?<host>[\w.-]+|\[[\da-f:]+\])(?::(?<port>\d+))?|(?=\/[^/]))(?<path>\/[^?#*\s]*)?$/i;

export const ANY_ORIGIN = 'https?://[^/]+';

/** Matches where a URL's path ends. */
export const PATH_END = '/?(?:[?#]|$)';

const escape = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/**
 * Reads `[http(s)://][*.]host[:port][/path]`, or a bare `/path`. With no port it stands for any port,
 * and with no host for any host.
 */
export function parseAddress(text: string): Address {
  const { any, host, port, path = '' } = ADDRESS.exec(text)?.groups ?? {};
  const prefix = escape(new URL(`http://host${path}`).pathname.replace(/\/+$/, ''));
  if (host === undefined) return { origin: ANY_ORIGIN, path: prefix };

  // A URL leaves out its scheme's own port.
  const portPattern = `(?::${port ?? '\\d+'})${[undefined, '80', '443'].includes(port) ? '?' : ''}`;
  const subdomains = any ? '(?:[\\w-]+\\.)+' : '';
  const origin = `https?://${subdomains}${escape(host.toLowerCase())}${portPattern}`;
  return { origin, path: prefix };
}

export const isAddress = (value: unknown): value is string =>
  typeof value === 'string' && ADDRESS.test(value);

/** One expression for the URLs that start with any of `sources`. */
export const anyOf = (sources: readonly string[]): RegExp =>
  new RegExp(sources.length > 0 ? `^(?:${sources.join('|')})` : '(?!)');

/** A URL or a path with its query and fragment removed. */
export const withoutQuery = (url: string): string => url.replace(/[?#].*/s, '');
