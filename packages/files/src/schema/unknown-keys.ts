// JSON Schema ignores a key that it does not know, so a typing mistake lets a bad payload pass.
import { isRecord, nearest, show } from '@synode/core/internal/utils';
import { normalized } from '../text/names.ts';
import { KEYWORD_RULES } from './keywords.ts';

/** These check nothing by themselves, or are read as another keyword. */
const OTHER_KEYWORDS = new Set([
  ...['$defs', 'definitions', 'dependencies', 'additionalItems', 'contentSchema', 'nullable'],
  ...['default', 'example', 'examples', 'title', 'description', 'comment', 'content'],
]);
const BY_SPELLING = new Map([
  ...[...KEYWORD_RULES.keys()].map((keyword) => [normalized(keyword), keyword] as const),
  ...Object.entries({ min: 'minimum', max: 'maximum', regex: 'pattern' }),
]);

/** What was probably meant by a key that is no keyword. */
export function adviceOn(key: string, value: unknown): string | undefined {
  if (KEYWORD_RULES.has(key) || OTHER_KEYWORDS.has(key) || /^(?:x-|\$)/.test(key)) return undefined;
  const guess =
    BY_SPELLING.get(normalized(key)) ?? (key.length > 5 && nearest(key, KEYWORD_RULES.keys()));
  if (guess) return `Did you mean ${show(guess)}?`;
  const isSchema =
    isRecord(value) &&
    (KEYWORD_RULES.get('type')?.test(value.type) || Array.isArray(value.required));
  return isSchema ? 'If it is a field, put it under properties.' : undefined;
}
