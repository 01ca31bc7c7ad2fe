import { type Rule, rules } from '@synode/core/internal/diagnostics';
import { withoutQuery } from '@synode/trackers/internal';

/** A URL as msw matches it. Any other text would make a handler that never answers. */
export const urlRule: Rule = rules.custom(
  "a URL such as 'http://localhost/path', '/path' or '*/path'",
  (value) => typeof value === 'string' && /^(https?:\/\/[^/?#\s]|[/*])\S*$/.test(value),
);

/** A URL in the form that msw compares requests with: no query, credentials or default port. */
export function toPath(url: string): string {
  if (url.includes('*') || !URL.canParse(url)) return withoutQuery(url);
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
