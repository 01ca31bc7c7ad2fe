// Recognises personal data by its form, in text that is already decoded. Every pattern starts at a
// boundary or has a bounded length, so the time is linear in the text.

/** What a detector can recognise. */
export type DetectedKind = 'email' | 'phone' | 'card' | 'token';

/** A part of a text that looks like personal data. */
export interface Detection {
  readonly kind: DetectedKind;
  readonly text: string;
}

/** The lower-case words that come before an index of the text. They end with the field's name. */
type LabelAt = (index: number) => string;

const LABEL_LENGTH = 40;

/**
 * All the personal data in `text`. `field` is the name that it is stored under, which tells a bare
 * phone or card number from an id.
 */
export function detect(text: string, field: () => string = () => ''): Detection[] {
  const found: Detection[] = [];
  const add = (kind: DetectedKind, texts: string[]): void => {
    for (const one of new Set(texts)) found.push({ kind, text: one });
  };
  const labelAt: LabelAt = (index) => {
    const before = text.slice(Math.max(0, index - LABEL_LENGTH), index);
    return wordsOf(`${index < LABEL_LENGTH ? field().slice(-LABEL_LENGTH) : ''} ${before}`);
  };
  if (text.includes('@')) add('email', emails(text));
  if (SEVEN_DIGITS.test(text)) {
    add('phone', phones(text, labelAt));
    add('card', cards(text, labelAt));
  }
  if (text.length >= MIN_TOKEN) add('token', tokens(text, labelAt));
  return found;
}

/** `user.phoneNumber: ` gives `user phone number`. */
function wordsOf(text: string): string {
  const words = text.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').match(/[a-z\d]+/gi) ?? [];
  return words.join(' ').toLowerCase();
}

/** The digits of a text. */
export function digitsOf(text: string): string {
  return text.replace(/\D/g, '');
}

const SEVEN_DIGITS = /\d(?:[\s().-]{0,3}\d){6}/;

// Compiled on first use: as a literal, its Unicode classes add a millisecond to every setup file.
const EMAIL = String.raw`@(?<=([\p{L}\p{N}._+'-]{1,64})@)((?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}{2,24})(?![\p{L}\p{N}])`;
let email: RegExp | undefined;
const FILE_EXTENSION =
  /\.(?:png|jpe?g|gif|webp|avif|svg|ico|[cm]?[jt]sx?|css|json|html?|pdf|csv|txt|woff2?|mp[34]|webm|tgz|vue)$/i;
const VERSION_OR_DENSITY = /^(?:v?\d+\.\d|[1-4]x\.)/;
const BEFORE_URL_USER = /:\/\/(?:[^\s/:]*:)?$/;

function emails(text: string): string[] {
  email ??= new RegExp(EMAIL, 'gu');
  return [...text.matchAll(email)].flatMap(({ 0: match, 1: user = '', 2: host = '', index }) => {
    const domain = host.replace(FILE_EXTENSION, '');
    if (!domain.includes('.') || VERSION_OR_DENSITY.test(domain) || user === 'git') return [];
    // As in a Sentry DSN, `https://key@o1.ingest.sentry.io/1`.
    const start = index - user.length;
    const isInUrl =
      /[/:]/.test(text.charAt(index + match.length)) &&
      BEFORE_URL_USER.test(text.slice(Math.max(0, start - 80), start));
    const name = user.replace(/^[.'+-]+/, '');
    return isInUrl || name === '' ? [] : `${name}@${domain}`;
  });
}

/** A number that is no part of a word, of a decimal or of a code such as `ORD-415-555-2671`. */
function standalone(pattern: RegExp, { mayHavePrefix = false } = {}): RegExp {
  const prefix = mayHavePrefix ? '' : '|[a-z][_-]';
  return new RegExp(
    String.raw`(?<![a-z\d]|\d[.-]${prefix})(?:${pattern.source})(?![a-z\d]|[._-]\d|[_-][a-z])`,
    'gi',
  );
}

const INTERNATIONAL = standalone(
  /\+1[\s.-]?\(?[2-9]\d\d\)?[\s.-]?\d{3}[\s.-]?\d{4}|\+[2-9](?:[\s().-]{0,2}\d){9,14}/,
  { mayHavePrefix: true },
);
const NORTH_AMERICAN = standalone(
  /(?:1[\s-])?\([2-9]\d\d\)\s?\d{3}[\s.-]?\d{4}|(?:1[.-])?[2-9]\d\d([.-])\d{3}\1\d{4}|(?<!\d )[2-9]\d\d \d{3} \d{4}(?! \d)/,
);
const WITH_TRUNK_ZERO = standalone(/(?<!\d )0[1-9]\d{0,3}(?: \d{2,8}){1,4}(?![:/]\d)/);
const ANY_PHONE = standalone(/\+?\(?\d(?:[\s().-]{0,2}\d){6,14}/, { mayHavePrefix: true });
const PHONE_LABEL =
  /(?<!\bi )\b(?:(?:tele|cell|mobile)?phones?|mobile|cell|tel|fax|msisdn|whatsapp) ?(?:numbers?|num|no|e164)?$/;
const DECIMAL_OR_DATE = /^(?:\+?\d+\.\d+$|\d{4}-\d\d-\d\d\b)/;

function phones(text: string, labelAt: LabelAt): string[] {
  const matches = [
    ...text.matchAll(INTERNATIONAL),
    ...text.matchAll(NORTH_AMERICAN),
    ...[...text.matchAll(WITH_TRUNK_ZERO)].filter(([one]) => /^\d{10,11}$/.test(digitsOf(one))),
    ...[...text.matchAll(ANY_PHONE)].filter(({ index }) => PHONE_LABEL.test(labelAt(index))),
  ].filter(([one]) => !DECIMAL_OR_DATE.test(one));
  // Several patterns may match one number, or its end.
  let end = 0;
  return matches
    .sort((a, b) => a.index - b.index)
    .flatMap(({ 0: one, index }) => {
      if (index < end) return [];
      end = index + one.length;
      return one;
    });
}

// A lookahead, so that a number before the card does not use up its first groups.
const CARD = new RegExp(
  `(?=(${standalone(/\d{13,19}|\d{4}(?<gap>[\s-])(?:\d{6}\k<gap>\d{4,5}|\d{4}\k<gap>\d{4}\k<gap>\d{4})/).source}))`,
  'gi',
);
const ISSUER = /^(?:4|5[0-8]|2[2-7]|3[04-9]|6)/;
/** Visa, Mastercard, Amex, JCB and Discover. Mastercard's 2-series also holds times in microseconds. */
const USUAL_CARD = /^(?:(?:4\d|5[1-5]|35|6[045])\d{14}|3[47]\d{13})$/;
/** Cards that payment providers publish for tests, which is where this runs. */
const TEST_CARD =
  /^(?:4111111111111111|4242424242424242|4012888888881881|4000056655665556|5555555555554444|5105105105105100|2223003122003222|378282246310005|371449635398431|6011111111111117)$/;
const CARD_LABEL = /\b(?:(?:credit|debit)?card|cc|pan) ?(?:numbers?|num|no)?$/;
const ID_LABEL =
  /(?:ids?|\b(?:key|ref|reference|sku|hash|nonce|seed|code|number|no|order|time|timestamp|ts|at))$/;

function cards(text: string, labelAt: LabelAt): string[] {
  return [...text.matchAll(CARD)].flatMap(({ 1: card = '', index }) => {
    const digits = digitsOf(card);
    if (!ISSUER.test(digits) || !passesLuhn(digits)) return [];
    if (card !== digits || TEST_CARD.test(digits)) return card;
    // One in ten of all numbers passes the Luhn check, so bare digits need more evidence.
    const label = labelAt(index);
    const mayBeId = ID_LABEL.test(label) || text[index - 1] === '/';
    return CARD_LABEL.test(label) || (USUAL_CARD.test(digits) && !mayBeId) ? card : [];
  });
}

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits[digits.length - 1 - place]) * (place % 2 === 0 ? 1 : 2);
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

const MIN_TOKEN = 12;
const BEARER = /\bbearer[ +]([\w.~+/-]+=*)/gi;
const JWT = /(?<![A-Za-z\d])eyJ[\w-]{8,500}\.e[wy][\w-]+\.[\w-]*/g;
const ANY_TOKEN = /[\w.~+-]+/g;
/** Not `token` or `key` alone, which is where SDKs put a project's public key. */
const TOKEN_LABEL = /\b(?:access|refresh|auth|bearer|id) ?token$/;
/** What follows "Bearer" in a sentence is a word, or is short. */
const WORD = /^(?:[A-Za-z][a-z]{0,19}\.?|.{1,5})$/;

function tokens(text: string, labelAt: LabelAt): string[] {
  const mayHaveLabel = /token/i.test(text) || labelAt(0).endsWith('token');
  return [
    ...[...text.matchAll(BEARER)].map(([, token = '']) => token).filter((it) => !WORD.test(it)),
    ...(text.match(JWT) ?? []),
    ...[...(mayHaveLabel ? text.matchAll(ANY_TOKEN) : [])]
      .filter(([token]) => token.length >= MIN_TOKEN && /\d/.test(token))
      .filter(({ index }) => TOKEN_LABEL.test(labelAt(index)))
      .map(([token]) => token),
  ];
}
