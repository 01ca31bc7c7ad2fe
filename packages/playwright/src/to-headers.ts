/** A browser's request headers. `Headers` refuses text beyond Latin-1, which a cookie may hold. */
export function toHeaders(entries: readonly [string, string][]): Headers {
  return new Headers(
    entries.map<[string, string]>(([name, value]) => [name, Buffer.from(value).toString('latin1')]),
  );
}
