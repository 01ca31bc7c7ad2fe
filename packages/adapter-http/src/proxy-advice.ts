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
