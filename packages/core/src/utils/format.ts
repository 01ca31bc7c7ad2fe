import { isDate } from './guards.ts';

const MAX_DEPTH = 3;
const MAX_ITEMS = 8;

/** Any value on one short line, for a message. Strings are quoted, so `"5"` and `5` differ. */
export function show(value: unknown, maxLength = 80): string {
  const text = render(value, 0);
  return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
}

function render(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (isDate(value)) return Number.isNaN(+value) ? 'an invalid Date' : `Date(${value.toJSON()})`;

  if (Array.isArray(value)) {
    return `[${renderItems(value, depth, (item) => render(item, depth + 1))}]`;
  }
  const entries = Object.entries(value);
  if (entries.length === 0) {
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    return kind === 'Object' ? '{}' : `[${kind}]`;
  }
  return `{ ${renderItems(entries, depth, ([key, item]) => `${key}: ${render(item, depth + 1)}`)} }`;
}

function renderItems<T>(items: T[], depth: number, renderItem: (item: T) => string): string {
  const shown = items.slice(0, depth < MAX_DEPTH ? MAX_ITEMS : 0).map(renderItem);
  return (shown.length < items.length ? [...shown, '…'] : shown).join(', ');
}

/** The message of anything thrown. Errors from another realm, such as Jest's, fail `instanceof`. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : show(thrown);
}

/** A whole number with commas between its thousands, in every locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
