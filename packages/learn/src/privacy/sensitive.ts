// Recognises ids, personal data and secrets by their form.
import { Scanner, unescapeText } from '@synode/core/internal/personal-data';
import { anyOf } from './keys.ts';

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const IP_V4 =
  /(?<![\d./])(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)(?![\d.])/;
export const EMAIL = /[^\s@/]@\p{L}/u;

const PRIVATE_TEXT = new RegExp(
  anyOf(
    IP_V4,
    /\b(?:[\da-f]{1,4}:){2,7}:|\b(?:[\da-f]{1,4}:){7}/,
    /\b(?:[\dA-Fa-f]{2}[:-]){5}[\dA-Fa-f]{2}\b/,
    /\d\.\d{3,}, ?-?\d{1,3}\.\d{3}/,
    /\\Users\\/,
    /\b\d{3}-\d\d-\d{4}\b/,
    /\b[A-Z]{2}\d\d(?: [A-Z\d]{4}){3}/,
    /\b(?:[prs]k[_-](?:live|test|proj)|ph[cx]|gh[opsu]|xox[abp]|whsec|glpat)[_-]|\bAKIA|\bAIza|-----BEGIN/,
    /\b(?:[Pp]assword|[Ss]ecret|[Tt]oken|api_?[Kk]ey)["']?\s?[:=]|\bBasic [\w+/]{8}\S*$/,
  ),
);

const scanner = new Scanner();

/** Whether a text holds personal data or a secret, also in an encoding. */
export function looksPrivate(text: string): boolean {
  const plain = unescapeText(text);
  return EMAIL.test(plain) || PRIVATE_TEXT.test(plain) || scanner.scan(text).length > 0;
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

const ID_TEXT = new RegExp(
  anyOf(
    // Not a round amount, the digits of a fraction, or a date.
    /(?<![\d.])(?!(?:\d+000|20[0-4]\d[01]\d[0-3]\d)(?!\d))\d{5}|\d{9}/,
    /\b[a-z]0(?=\d*[a-z])[a-z\d]{7,10}\b/,
    /[\da-f]{8}-[\da-f]{4}-/,
    /\b(?:acct|cus|evt|pi|pm|usr)_[a-z\d]{12}/,
    /\b(?:id|sku|prod|product|item|user|usr|order|ord|cus|cust|customer|acct|account|org)(?:[_#-]\d|\d{3})/,
  ),
  'i',
);

/** Whether a text has a part that a program made up, and no person chose. */
function looksLikeId(text: string): boolean {
  if (/^Mozilla\/\d\.\d \(/.test(text)) return false;
  const runs = (pattern: RegExp): string[] => text.match(pattern) ?? [];
  return (
    ID_TEXT.test(text) ||
    runs(/[a-z\d]{6,}/gi).some(looksRandom) ||
    runs(/[\w+/-]{16,}/g).some(hasFewWords)
  );
}

function looksRandom(word: string): boolean {
  const switches = count(word, /\d(?=\D)|\D(?=\d)/g);
  if (switches >= 3 || /^(?:(?=.*\d)(?=.*\D)[\da-f]{8,}|[a-f]{12,})$/i.test(word)) return true;
  if (switches > 0 && word.length >= 20 && !/[a-z]{7}/.test(word)) return true;
  return word.length >= 10 && hasFewWords(word);
}

/** In camel case, most letters are in words. In random text of both cases, few are. */
function hasFewWords(text: string): boolean {
  if (count(text, /[a-z\d][A-Z]|[A-Z]{2}[a-z]/g) < 2) return false;
  const words = (text.match(/[A-Z]?[a-z]{2,}/g) ?? []).filter(
    (word) => /[aeiouy]/i.test(word) && !/[^aeiouy]{5}|q[^u]/i.test(word),
  );
  return words.join('').length < 0.6 * count(text, /[a-z\d]/gi);
}

/** Whether a text that is no URL may not be kept. */
export const looksSensitive = (text: string): boolean => looksLikeId(text) || looksPrivate(text);

/** The keys of an object that are data and not names, as in `{ 'sku-104': 2, 'sku-377': 1 }`. */
export function idKeys(keys: readonly string[]): Set<string> {
  const stemOf = (key: string): string => key.replace(/\d+/g, '0');
  const numbered = keys.filter((key) => /\d{3}|^\d\d$/.test(key));
  const stems = numbered.map(stemOf);
  const hasSiblings = (key: string): boolean =>
    stems.indexOf(stemOf(key)) !== stems.lastIndexOf(stemOf(key));
  return new Set([...numbered.filter(hasSiblings), ...keys.filter(looksSensitive)]);
}
