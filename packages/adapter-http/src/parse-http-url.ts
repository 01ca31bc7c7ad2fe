/** The URL, if `address` is a valid `http:` or `https:` one. */
export function parseHttpUrl(address: string, base?: URL): URL | undefined {
  try {
    const url = new URL(address, base);
    return url.protocol === 'http:' || url.protocol === 'https:' ? url : undefined;
  } catch {
    return undefined;
  }
}
