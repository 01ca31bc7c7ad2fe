import { LITERAL } from '../../report-data.ts';
import { type Child, span } from '../element.ts';

/** More than fits on a line. */
const MAX_INLINE_TOKENS = 160;

/** A payload with its values coloured by type: on one line, or expanded with a line a value. */
export function payloadView(json: string, { expanded = false } = {}): Child[] {
  const newLine = (depth: number): string => (expanded ? `\n${'  '.repeat(depth)}` : ' ');

  function tokens(value: unknown, depth: number): Child[] {
    if (typeof value !== 'object' || value === null) return [leaf(value)];
    const isList = Array.isArray(value);
    const members = Object.entries(value).flatMap(([key, item], index) => [
      (index > 0 ? ',' : '') + newLine(depth + 1),
      ...(isList ? [] : [keyView(key), ': ']),
      ...tokens(item, depth + 1),
    ]);
    const close = (members.length > 0 ? newLine(depth) : '') + (isList ? ']' : '}');
    return [isList ? '[' : '{', ...members, close];
  }

  return tokens(JSON.parse(json), 0).slice(0, expanded ? undefined : MAX_INLINE_TOKENS);
}

/** Quoted unless it is a plain word, so that a stray space or comma shows. */
const keyView = (key: string): Child =>
  /^[\w$…]+$/.test(key) ? key : span('', JSON.stringify(key));

function leaf(value: unknown): HTMLElement {
  if (typeof value !== 'string') return span('scalar', String(value));
  if (value.startsWith(LITERAL)) return span('literal', value.slice(LITERAL.length));
  return span('text', JSON.stringify(value));
}
