import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import {
  digitsOf,
  type KnownValue,
  type KnownValueFinder,
  toStandardBase64,
  utf8Of,
} from '@synode/core/internal/personal-data';

/** A shorter value would be found everywhere. */
export const MIN_VALUE_LENGTH = 3;

/** A shorter value counts only as a whole word, so that "Ann" is not found in "channel". */
const MIN_SUBSTRING = 8;

const MAX_REMEMBERED = 10_000;

/** Makes a search for `values`, if there are any: as they are, in base64 and hashed. */
export function knownValueFinder(values: readonly string[]): KnownValueFinder | undefined {
  if (values.length === 0) return undefined;
  const words = new Map<string, KnownValue>();
  const encoded = new Map<string, KnownValue>();
  const numbers = new Map<string, KnownValue>();
  for (const [index, text] of values.entries()) {
    words.set(fold(text).trim() || text, { index, text });
    if (isPhoneLike(text)) numbers.set(subscriberDigits(text), { index, text });
    for (const bytes of normalisations(text).map(utf8Of)) {
      for (const part of base64Parts(bytes)) encoded.set(part, { index, text, form: 'base64' });
      for (const [form, hash] of Object.entries({ MD5: md5, 'SHA-1': sha1, 'SHA-256': sha256 })) {
        const digest = [...hash(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)))];
        const hex = digest.map((byte) => byte.toString(16).padStart(2, '0')).join('');
        words.set(hex, { index, text, form });
        encoded.set(unpadded(String.fromCharCode(...digest)), { index, text, form });
      }
    }
  }
  const searches = [
    search(words, fold),
    search(encoded, toStandardBase64),
    search(numbers, (text) => text.replace(/(?<=\d)[\s().+-]{1,3}(?=\d)/g, '')),
  ];
  // Events repeat their names, users and many values. Remembering them about halves the time.
  const clean = new Set<string>();
  return (text) => {
    if (clean.has(text)) return [];
    const found = searches.flatMap((find) => find(text));
    if (found.length === 0) {
      if (clean.size >= MAX_REMEMBERED) clean.clear();
      clean.add(text);
    }
    return [...new Map(found.map((one) => [`${one.index} ${one.form ?? ''}`, one])).values()];
  };
}

function search(
  needles: ReadonlyMap<string, KnownValue>,
  prepare: (text: string) => string,
): KnownValueFinder {
  if (needles.size === 0) return () => [];
  const sources = [...needles.keys()]
    .sort((a, b) => b.length - a.length)
    .map((needle) => {
      const literal = needle.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
      // Only Latin letters count, since other scripts may have no spaces between words.
      return needle.length >= MIN_SUBSTRING ? literal : `(?<![A-Za-z\\d])${literal}(?![A-Za-z\\d])`;
    });
  const pattern = new RegExp(sources.join('|'), 'g');
  return (text) => (prepare(text).match(pattern) ?? []).flatMap((it) => needles.get(it) ?? []);
}

/** The same for any case, and for words that a form or a slug has joined. */
function fold(text: string): string {
  return text
    .normalize()
    .toLowerCase()
    .replace(/[\s+_-]+/g, ' ');
}

function isPhoneLike(text: string): boolean {
  return /^[\d\s().+-]+$/.test(text) && digitsOf(text).length >= 7;
}

/** Leaves out a country code or a trunk zero, which the app may add or remove. */
function subscriberDigits(text: string): string {
  return /^[\s(]*[+0]/.test(text) ? digitsOf(text).slice(-9) : digitsOf(text);
}

/** The value, and what ad vendors ask an app to make of it before it is hashed. */
function normalisations(text: string): string[] {
  const lower = text.trim().toLowerCase();
  const forms = [text, text.trim(), lower, lower.replace(/\s/g, '')];
  if (isPhoneLike(text)) {
    const digits = digitsOf(text);
    const full = digits.replace(/^0+/, '');
    // North America is the one region whose country code follows from the number.
    const other = full.length === 10 ? `1${full}` : full.replace(/^1(?=\d{10}$)/, '');
    forms.push(digits, full, `+${full}`, other, `+${other}`);
  } else if (/@(?:gmail|googlemail)\.com$/.test(lower)) {
    const at = lower.lastIndexOf('@');
    const user = lower.slice(0, at).replaceAll('.', '');
    forms.push(user + lower.slice(at), user.replace(/\+.*/s, '') + lower.slice(at));
  } else if (!lower.includes('@')) {
    // Not a literal, whose Unicode classes would be compiled in every setup file.
    forms.push(lower.replace(new RegExp(String.raw`[^\p{L}\p{N}]`, 'gu'), ''));
  }
  return [...new Set(forms)].filter(({ length }) => length >= MIN_VALUE_LENGTH);
}

function unpadded(bytes: string): string {
  return btoa(bytes).replaceAll('=', '');
}

/** The value in base64, and at each alignment the characters that its neighbours do not change. */
function base64Parts(bytes: string): string[] {
  const inside = [0, 1, 2].map((shift) =>
    btoa('\0'.repeat(shift) + bytes).slice(
      Math.ceil((shift * 4) / 3),
      Math.floor(((shift + bytes.length) * 4) / 3),
    ),
  );
  return [unpadded(bytes), ...inside.filter(({ length }) => length >= MIN_SUBSTRING)];
}
