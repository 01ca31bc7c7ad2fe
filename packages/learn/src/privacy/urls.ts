import { unescapeText } from '@synode/core/internal/personal-data';
import { isHidden, kindOfKey } from './keys.ts';
import { looksPrivate, looksSensitive } from './sensitive.ts';

/** Whether a text is a URL or the path of one. */
export const isUrl = (text: string): boolean =>
  /^(?:[a-z][a-z\d+.-]{0,20}:\/\/|\/|(?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,24}[/?])\S*$/i.test(text);

/** A part of a URL between its separators. */
export interface UrlPart {
  /** The separators before it. */
  readonly before: string;
  readonly text: string;
  readonly role: 'scheme' | 'host' | 'path' | 'parameter' | 'value';
  /** The text of the part before it. */
  readonly previous: string;
}

export function partsOf(url: string): UrlPart[] {
  const parts: UrlPart[] = [];
  for (const [whole, before = '', text = ''] of url.matchAll(/([/?&=#]*)([^/?&=#]*)/g)) {
    const last = parts.at(-1);
    if (whole)
      parts.push({ before, text, role: roleOf(before, text, last), previous: last?.text ?? '' });
  }
  return parts;
}

function roleOf(before: string, text: string, last: UrlPart | undefined): UrlPart['role'] {
  if (before === '') return text.endsWith(':') ? 'scheme' : 'host';
  if (before === '//' && (!last || last.role === 'scheme')) return 'host';
  if (before.includes('=')) return 'value';
  return /[?&]/.test(before) ? 'parameter' : 'path';
}

/** What follows one of these in a path is a person or a secret. */
const OWNER =
  /^(?:u|users?|profiles?|people|members?|customers?|patients?|home|token|invite|reset|verify)$/i;
/** Unless it is one of the usual pages. */
const PAGE =
  /^(?:new|edit|me|all|list|search|settings|profile|account|(?:sign|log)[_-]?(?:in|up|out)|register|password|e?mail|orders|stories|sent|success)$/i;
/** A number in a path is an id, unless it is a year in a title, an error page or a step. */
const NUMBER = /^\d+$|(?<!\d)(?!20[0-4]\d(?!\d))\d{3}/;
const NOT_AN_ID = /^(?:\/(?:404|500)|(?:step|page)\/\d)$/;
/** In a URL, these short names are secrets too. */
const SECRET_PARAMETER = /^(?:key|code|auth|state|session|user|nonce)$/i;

export function isSensitivePart({ text, role, previous }: UrlPart): boolean {
  if (text === '') return false;
  if (role === 'host' && text.includes('@')) return true;
  if (role === 'path') {
    if (NUMBER.test(text) && !NOT_AN_ID.test(`${text.length === 1 ? previous : ''}/${text}`))
      return true;
    if (text.startsWith('@') || (OWNER.test(previous) && !PAGE.test(text))) return true;
  }
  if (role === 'value' && (isHidden(kindOfKey([previous])) || SECRET_PARAMETER.test(previous))) {
    return true;
  }
  // A parameter may hold another URL.
  const plain = unescapeText(text);
  return plain !== text && isUrl(plain) ? isSensitiveText(plain) : looksSensitive(plain);
}

/** Whether a text of any kind may not be kept. */
export function isSensitiveText(text: string): boolean {
  return isUrl(text)
    ? partsOf(text).some(isSensitivePart) || looksPrivate(text)
    : looksSensitive(text);
}
