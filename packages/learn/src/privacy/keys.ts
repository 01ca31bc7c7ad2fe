// What the name of a field says of its values.

export const anyOf = (...patterns: RegExp[]): string =>
  patterns.map(({ source }) => source).join('|');

/** Matches the last words of a key, so that `email` counts and `email_template` does not. */
const endsIn = (...patterns: RegExp[]): RegExp =>
  new RegExp(`\\b(?:${anyOf(...patterns)})(?: ?\\d+)?$`);

const ID = endsIn(
  /ids?|[gu]?uids?|[cs]id|skus?|[a-z]{1,3}clid/,
  /[a-z]*(?:user|session|order|client|device|account|customer|visitor|transaction|product|item)ids?/,
  /(?:order|account|invoice|customer|member|tracking|serial|policy) ?(?:number|num|no)/,
);

/** Whatever is under one of these is private, at any depth. */
const SECRET = endsIn(
  /[a-z]*(?:token|secret|password)(?: (?:confirm|confirmation|again|repeat))?/,
  /passwd|pwd|pass(?: ?code| ?phrase)?|pin|otp|jwt|authorization|cookie|credential|dsn/,
  /(?:api|access|write|private|secret|public|licen[cs]e|project|auth|app|client) ?key/,
);

/** Under one of these, a field such as `address.country` is judged by its own key. */
const PERSONAL = endsIn(
  /auth|hash|signature|sig|login|handle|assignee|owner|author|(?:card ?)?holder/,
  /(?:created|updated|modified|assigned|invited|approved) (?:by|to)/,
  /e ?mail|(?:tele|mobile|cell)?phone|(?:phone|mobile|card|passport|routing) ?(?:number|num|no)/,
  /ssn|iban|bic|cv[cv]|passport|sort code|dob|birth ?(?:date|day)|date of birth/,
  /(?:[fl]|first|last|middle|full|given|family|sur|nick|display|legal|real) ?name/,
  /(?:user|customer|contact|patient|holder|person|guest|member|passenger|recipient|sender)s? ?name/,
  /(?:owner|author|assignee|company|org|organi[sz]ation|account|profile|traits|set|set once) ?name/,
  /addr|address(?:es| line)?|street|ip|zip(?: ?code)?|post(?:al)? ?code/,
);

/** Things that a team names itself, so that their ids are often plain words. */
const LABEL_ID = endsIn(
  /(?:plan|tier|variant|experiment|feature|flag|button|element|form|screen|page|step|category|language|locale) ?id/,
);

const COORDINATE = endsIn(/lat|latitude|lng|lon|longitude|coords|coordinates/);
const VERSION = endsIn(/version|build|release/);

/** A key that only wraps a value, as in `{ email: { string_value: … } }`. */
const isWrapper = (key: string): boolean => /^(?:[a-z]+_?)?value$/i.test(key);

/** It reads the last two keys, since `user.name` says more than `name`. */
function wordsOf(path: readonly string[]): string {
  const end = path.findLastIndex((key, index) => index === 0 || !isWrapper(key)) + 1;
  const name = path
    .slice(0, end)
    .slice(-2)
    .join(' ')
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ');
  return (name.match(/[a-z\d]+/gi) ?? []).join(' ').toLowerCase();
}

/** A `'label'` is an id that may be kept if it is a word, such as the `plan_id` "pro". */
export type KeyKind = 'private' | 'id' | 'label' | 'coordinate' | 'version' | 'plain';

/** With `isNumber`, a plural such as `tokens` or `emails` is a count. */
export function kindOfKey(path: readonly string[], isNumber = false): KeyKind {
  const names = (pattern: RegExp, words: string): boolean =>
    pattern.test(words) || (!isNumber && pattern.test(words.replace(/s$/, '')));
  const words = wordsOf(path);
  const isInSecret = path.some((_, index) => names(SECRET, wordsOf(path.slice(0, index + 1))));
  if (isInSecret || names(PERSONAL, words) || path.at(-1) === '$name') return 'private';
  if (ID.test(words)) return LABEL_ID.test(words) && !isNumber ? 'label' : 'id';
  if (COORDINATE.test(words)) return 'coordinate';
  return VERSION.test(words) ? 'version' : 'plain';
}

/** Whether values of that kind are replaced whatever they look like. */
export const isHidden = (kind: KeyKind): boolean => kind === 'private' || kind === 'id';

/**
 * Whether the rest of an object shows that one of its fields is private: a `name` beside an `email`,
 * or the `value` in `{ key: 'password', value }`.
 */
export function isPrivateIn(object: Record<string, unknown>, key: string): boolean {
  if (key === 'name') return typeof (object.email ?? object.phone) === 'string';
  const name = key === 'value' ? (object.key ?? object.name ?? object.field) : undefined;
  return typeof name === 'string' && isHidden(kindOfKey([name]));
}
