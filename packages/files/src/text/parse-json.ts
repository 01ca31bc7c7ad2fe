import { isRecord, show } from '@synode/core/internal/utils';
import { checkLimit, LIMITS } from '../limits.ts';
import { BadRow, reasonOf } from '../problem.ts';
import { isIdName } from './names.ts';

/** The keys that `FileAdapter` writes, in the order of its columns. */
export const EVENT_KEYS = ['id', 'name', 'userId', 'sessionId', 'timestamp', 'payload'] as const;

/** From this length, a text could fill the heap as it is parsed. */
const LONG_TEXT = 500_000;
const ADVICE = 'Split it into smaller records.';

/**
 * `JSON.parse` within the limits. An id or a whole number that a JavaScript number would round
 * becomes text. `isOwn` says that JavaScript wrote the numbers, so that they are exact.
 */
export function parseJson(text: string, isOwn = false): unknown {
  const value = parse(text);
  if (!mayBeRounded(value, 1)) return value;
  const isEvent = isOwn || (isRecord(value) && EVENT_KEYS.every((key) => key in value));
  return JSON.parse(quoteLongNumbers(text, isEvent));
}

/** `JSON.parse` within the limits, for a schema, whose numbers must all stay numbers. */
export function parseSchemaJson(text: string): unknown {
  checkText(text);
  return parse(text);
}

function parse(text: string): unknown {
  if (text.length > LONG_TEXT) checkText(text);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = text.startsWith("{'")
      ? "it is Python's; write it with json.dumps"
      : reasonOf(cause);
    throw new BadRow(`${show(text.trim().slice(0, 80), 60)} is not JSON (${reason}).`, {
      cause,
    });
  }
}

/** Throws if a value is nested too deeply. */
export function checkDepth(depth: number): void {
  if (depth <= LIMITS.depth) return;
  checkLimit(depth, 'depth', { subject: 'It', unit: 'levels of nesting', advice: 'Flatten it.' });
}

/** Throws if a record has too many values. */
export function checkValueCount(count: number, advice = ADVICE): void {
  if (count <= LIMITS.recordValues) return;
  checkLimit(count, 'recordValues', { subject: 'It', unit: 'values', advice });
}

/** Whether a number in a parsed value may have lost digits. It also checks the depth. */
function mayBeRounded(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  checkDepth(depth);
  let found = false;
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (typeof item === 'number') {
      found ||=
        Math.abs(item) > Number.MAX_SAFE_INTEGER || (!Number.isInteger(item) && isIdKey(key));
    } else if (mayBeRounded(item, depth + 1)) {
      found = true;
    }
  }
  return found;
}

/** The first test spares most keys the second. */
const isIdKey = (key: string): boolean =>
  (key.charCodeAt(key.length - 1) | 32) === 100 && isIdName(key);

function quoteLongNumbers(text: string, keepExact: boolean): string {
  const tokens = /"|-?\d[\d.eE+-]*/g;
  let [result, copied, key] = ['', 0, ''];
  for (let match; (match = tokens.exec(text));) {
    const [token] = match;
    if (token === '"') {
      tokens.lastIndex = endOfString(text, match.index + 1) + 1;
      key = text.slice(match.index + 1, tokens.lastIndex - 1);
    } else if (token.length > 15 && !(keepExact && String(Number(token)) === token)) {
      const isWhole = /^-?\d+$/.test(token);
      if (isWhole ? Number.isSafeInteger(Number(token)) : !isIdKey(key)) continue;
      result += `${text.slice(copied, match.index)}"${token}"`;
      copied = tokens.lastIndex;
    }
  }
  return result + text.slice(copied);
}

/** Where the string whose content starts at `from` has its closing quote, or the text's length. */
export function endOfString(text: string, from: number): number {
  for (let at = text.indexOf('"', from); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

function checkText(text: string): void {
  let [depth, values] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at + 1);
    else if (character === ',') checkValueCount(++values);
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{') {
      checkDepth(++depth);
      checkValueCount(++values);
    }
  }
}
