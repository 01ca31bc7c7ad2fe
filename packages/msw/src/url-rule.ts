import { rules, type Rule } from '@synode/core/internal';

/** A URL as msw matches it. Any other text would make a handler that never answers. */
export const urlRule: Rule = rules.custom(
  "a URL such as 'http://localhost/path', '/path' or '*/path'",
  (value) => typeof value === 'string' && /^(https?:\/\/[^/?#\s]|[/*])\S*$/.test(value),
);
