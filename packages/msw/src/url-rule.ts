import { rules, type Rule } from '@synode/core/internal';

/** A URL as msw matches it. Any other text would make a handler that never answers. */
export const urlRule: Rule = rules.custom(
  "a URL with no query, such as 'http://localhost/api', '/api' or '*/api'",
  (value) => typeof value === 'string' && /^(https?:\/\/[^/?#\s]|[/*])[^?#\s]*$/.test(value),
);
