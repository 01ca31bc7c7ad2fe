/** A URL in the form that msw compares requests with: no query, credentials or default port. */
export function toPath(url: string): string {
  if (url.includes('*') || !URL.canParse(url)) return url.replace(/[?#].*/, '');
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
