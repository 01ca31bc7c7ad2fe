import { isPlainObject, isRegExp, show } from '@synode/core/internal/utils';
import { type AsymmetricMatcher, isAsymmetric } from '../events/differences.ts';
import { type EventPattern, ID_KEYS } from '../events/event-pattern.ts';
import { sampleOf } from '../private-hooks.ts';
import { quote, truncate } from './format.ts';

const MAX_DEPTH = 3;

interface Printable extends AsymmetricMatcher {
  toAsymmetricMatcher?: () => string;
  toString(): string;
}

/** Like `show`, but an asymmetric matcher reads as `Any<Number>` and not as its fields. */
export function showExpected(value: unknown, maxLength = 80): string {
  return truncate(render(value, 0), maxLength);
}

/** `"purchase" with { total: 5 } and page { path: "/cart" }`. */
export function showPattern(pattern: EventPattern): string {
  const parts = (['payload', ...ID_KEYS, 'kind', 'page', 'context'] as const)
    .filter((field) => pattern[field] !== undefined)
    .map((field) => (field === 'payload' ? '' : `${field} `) + showExpected(pattern[field], 50));
  return quote(pattern.name) + (parts.length > 0 ? ` with ${parts.join(' and ')}` : '');
}

function render(value: unknown, depth: number): string {
  if (depth > MAX_DEPTH) return '…';
  if (isAsymmetric(value)) return renderMatcher(value, depth);
  if (Array.isArray(value)) return `[${value.map((item) => render(item, depth + 1)).join(', ')}]`;
  if (isRegExp(value)) return String(value);
  if (!isPlainObject(value) || Object.keys(value).length === 0) return show(value);
  const fields = Object.entries(value).map(([key, item]) => `${key}: ${render(item, depth + 1)}`);
  return `{ ${fields.join(', ')} }`;
}

function renderMatcher(matcher: Printable, depth: number): string {
  if (matcher.toAsymmetricMatcher) return matcher.toAsymmetricMatcher();
  const made = sampleOf(matcher);
  return made ? `${matcher.toString()} ${render(made.sample, depth + 1)}` : 'a custom matcher';
}
