// Says what is not kept however many users had it: ids, and what looks personal or secret.
import { Scanner, unescapeText } from '@synode/core/internal/personal-data';

const anyOf = (...patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|');

/** Matches the last words of a key, so that `email` counts and `email_template` does not. */
const endsIn = (...patterns: RegExp[]): RegExp =>
  new RegExp(`\\b(?:${anyOf(...patterns)})(?: ?\\d+)?$`);

const ID_KEY = endsIn(
  /ids?|[gu]?uids?|[cs]id|skus?|[a-z]{1,3}clid/,
  /(?:user|session|order|client|device|account|customer|visitor|transaction|product|item)ids?/,
  /(?:order|account|invoice|customer|member|tracking|serial|policy) ?(?:number|num|no)/,
);

const PRIVATE_KEY = endsIn(
  /[a-z]*(?:token|secret|password)|passwd|pwd|pass ?(?:code|phrase)|pin|otp|jwt|hash|signature|sig/,
  /(?:api|access|write|private|secret|public|licen[cs]e|project|auth|app|client) ?key/,
  /authorization|cookies?|credentials?|dsn/,
  /e ?mails?|(?:tele|mobile|cell)?phone|(?:phone|mobile|card|passport|routing) ?(?:number|num|no)/,
  /ssn|iban|bic|cv[cv]|passport|sort code|dob|birth ?(?:date|day)|date of birth/,
  /(?:first|last|middle|full|given|family|sur|nick|user|customer|contact|patient|holder|person) ?name/,
  /address(?: line)?|street|ip|zip(?: ?code)?|post(?:al)? ?code/,
);

/** What the name of a field or a URL parameter says of its values. */
export type KeyKind = 'id' | 'private' | 'plain';

/** It reads the last two keys, since `user.name` says more than `name`. */
export function kindOfKey(path: readonly string[]): KeyKind {
  const name = path
    .slice(-2)
    .join(' ')
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ');
  const words = (name.match(/[a-z\d]+/gi) ?? []).join(' ').toLowerCase();
  if (PRIVATE_KEY.test(words)) return 'private';
  return ID_KEY.test(words) ? 'id' : 'plain';
}

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const IP_V4 =
  /(?<![\d./])(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)(?![\d.])/;
export const EMAIL = /[^\s@/]@\p{L}/u;

const PRIVATE_TEXT = new RegExp(
  anyOf(
    IP_V4,
    /\b(?:[\da-f]{1,4}:){2,7}:|\b(?:[\da-f]{1,4}:){7}/,
    /\b\d{3}-\d\d-\d{4}\b/,
    /\b[A-Z]{2}\d\d(?: [A-Z\d]{4}){3}/,
    /\b(?:[prs]k[_-](?:live|test|proj)|ph[cx]|gh[opsu]|xox[abp]|whsec|glpat)[_-]|\bAKIA|-----BEGIN/,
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
    // A round number is an amount, and the digits after a point are a fraction.
    /(?<![\d.])(?!\d+000(?!\d))\d{5}|\d{9}/,
    /[\da-f]{8}-[\da-f]{4}-/,
    /\b(?:id|sku|prod|product|item|user|usr|order|ord|cus|cust|customer|acct|account|org)(?:[_#-]\d|\d{3})/,
  ),
  'i',
);

/** Whether a text has a part that a program made up, and no person chose. */
function looksLikeId(text: string): boolean {
  return ID_TEXT.test(text) || (text.match(/[a-z\d]{6,}/gi) ?? []).some(looksRandom);
}

function looksRandom(word: string): boolean {
  const switches = count(word, /\d(?=\D)|\D(?=\d)/g);
  if (switches >= 3 || /^(?:(?=.*\d)(?=.*\D)[\da-f]{8,}|[a-f]{12,})$/i.test(word)) return true;
  // A long name in camel case has long runs of small letters, or few capitals.
  const isMixed = switches > 0 || 4 * count(word, /[A-Z]/g) > word.length;
  return word.length >= 20 && isMixed && !/[a-z]{7}|^[A-Z]+$/.test(word);
}

/** Whether a text that is no URL may not be kept. */
export const looksSensitive = (text: string): boolean => looksLikeId(text) || looksPrivate(text);

/** The keys of an object that are data and not names, as in `{ 'sku-104': 2, 'sku-377': 1 }`. */
export function idKeys(keys: readonly string[]): Set<string> {
  const stemOf = (key: string): string => key.replace(/\d+/g, '0');
  const numbered = keys.filter((key) => /\d{3}|^\d+$/.test(key));
  const stems = numbered.map(stemOf);
  const hasSiblings = (key: string): boolean =>
    stems.indexOf(stemOf(key)) !== stems.lastIndexOf(stemOf(key));
  return new Set([...numbered.filter(hasSiblings), ...keys.filter(looksSensitive)]);
}
