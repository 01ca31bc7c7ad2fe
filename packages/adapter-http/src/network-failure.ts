import { isRecord, messageOf } from '@synode/core/internal/utils';
import type { Failure } from './failure.ts';

/** Failures that no retry can fix, by their code or message, each with its next step. */
const PERMANENT: readonly (readonly [RegExp, string])[] = [
  [
    /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|wrong version number/,
    'The server does not use TLS. Use http: in url, or its TLS port.',
  ],
  [
    /ERR_TLS_CERT_ALTNAME_INVALID|does not match certificate/,
    "The server's certificate is for another host. Use that host in url.",
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID|certificate has expired/,
    "The server's certificate is not valid today. Renew it, or check this machine's clock.",
  ],
  [
    /SELF_SIGNED_CERT|^UNABLE_TO_\w*(CERT|SIGNATURE)|^CERT_|^INVALID_(CA|PURPOSE)$|self.signed cert/,
    "The server's certificate is not trusted. Set NODE_EXTRA_CA_CERTS to the file of its authority.",
  ],
  [
    /^ERR_SSL_.*(CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE|PROTOCOL|UNRECOGNIZED_NAME|TOO_SMALL|LEGACY)/,
    'The server and Node cannot agree on TLS. Check its TLS versions, and whether it needs a client certificate.',
  ],
  [/^UND_ERR_(INVALID_ARG|NOT_SUPPORTED)$/, 'fetch refuses to send it. Check headers.'],
  [/HEADERS?_OVERFLOW/, "The reply's headers are too large. Raise --max-http-header-size."],
  [/^Proxy response \(40[0-7]\)/, 'The proxy refused it. Check its credentials and its rules.'],
  [
    /^\[MSW] Cannot bypass/,
    "msw has no handler for it. Pass a collector's handlers to server.use, and check its url.",
  ],
  [
    /Cross-Origin Request Blocked|Mixed Content/,
    "happy-dom applies a browser's rules. Allow the page's origin on the server, or use the node environment.",
  ],
  [
    /^fetch is not (defined|a function)/,
    "This environment has no fetch. In Jest with jsdom, use preset: '@synode/jest'.",
  ],
];

/** Why `fetch` rejected a request to `url`, and whether another attempt could succeed. */
export function networkFailure(cause: unknown, url: URL): Failure {
  const root = rootOf(cause);
  const code = typeof root.code === 'string' && root.code !== 'UND_ERR_ABORTED' && root.code;
  const detail = code || messageOf(root).trim();
  const failed = `The request failed (${detail}).`;

  if (detail === 'bad port') {
    const reason = `fetch blocks port ${url.port}, which belongs to another protocol. Move the server to another port.`;
    return { reason, cause };
  }
  // Node's fetch hides this one status, behind an error with no message.
  if (detail === '' && root !== cause) {
    return { reason: 'A proxy asked for credentials (407). Add them to its URL.', cause };
  }
  const permanent = PERMANENT.find(([pattern]) => pattern.test(detail));
  if (permanent) return { reason: `${failed} ${permanent[1]}`, cause };

  const isUnknownHost = /ENOTFOUND|EAI_AGAIN/.test(detail);
  const proxy = wentElsewhere(root, url) ? undefined : proxyAdvice(url);
  // A name that only the proxy can resolve stays unknown.
  if (proxy) return { reason: `${failed} ${proxy}`, retryable: !isUnknownHost, cause };
  const advice = isUnknownHost
    ? 'Check the host name.'
    : /^HPE_|does not match the HTTP/.test(detail)
      ? 'The reply was not HTTP. Check the port.'
      : 'Check that the server is reachable.';
  return { reason: `${failed} ${advice}`, retryable: true, cause };
}

/** Node's fetch says only "fetch failed", and keeps the reason in `cause`. */
function rootOf(error: unknown): Record<string, unknown> {
  const chain = new Set([isRecord(error) ? error : { message: messageOf(error) }]);
  for (const { cause, code } of chain) {
    if (typeof code !== 'string' && isRecord(cause) && 'message' in cause) chain.add(cause);
  }
  return [...chain].at(-1) ?? {};
}

/** Whether the connection that failed was to another address, such as a proxy's. */
function wentElsewhere({ hostname, port }: Record<string, unknown>, url: URL): boolean {
  const ownPort = Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
  return (hostname ?? url.hostname) !== url.hostname || (port ?? ownPort) !== ownPort;
}

/** Advice for a failed connection, if the environment names a proxy for `url`. */
export function proxyAdvice(url: URL): string | undefined {
  const env = (globalThis as Partial<typeof globalThis>).process?.env ?? {};
  const names = url.protocol === 'https:' ? ['https_proxy', 'http_proxy'] : ['http_proxy'];
  const variable = names.flatMap((name) => [name, name.toUpperCase()]).find((name) => env[name]);
  if (!variable || isExempt(url, env.no_proxy ?? env.NO_PROXY ?? '')) return undefined;
  // The variable's value can hold a password.
  return (
    `${variable} is set, but Node's fetch ignores it by default. To use the proxy, set ` +
    "NODE_USE_ENV_PROXY=1 (Node 24), or pass an EnvHttpProxyAgent to undici's setGlobalDispatcher."
  );
}

function isExempt({ host, hostname }: URL, noProxy: string): boolean {
  return noProxy
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => {
      const suffix = `.${entry.replace(/^\*?\./, '')}`;
      return entry === '*' || [host, hostname].some((name) => `.${name}`.endsWith(suffix));
    });
}
