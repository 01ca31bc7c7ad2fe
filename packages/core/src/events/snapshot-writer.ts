// Users store this text in snapshot files, so a change to it is a breaking change.
import { isDate } from '../utils/guards.ts';
import type { EventLike } from './event-like.ts';

// A rule must hold for every value of its kind, or a snapshot would fail now and then. So none asks
// for a digit or a letter, which a random id can lack.
const UUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;
const HEX = String.raw`[\da-f]{24,}`;
const ULID = String.raw`[0-7][\dA-HJKMNP-TV-Z]{25}`;
const ID_IN_TEXT = new RegExp(
  String.raw`(?<![\dA-Za-z])(?:${UUID}|${UUID.replaceAll('a-f', 'A-F')}|${HEX}|${ULID})(?![\dA-Za-z])`,
  'g',
);
const TIME_IN_TEXT =
  /(?<!\d)\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?/g;
const DATE = /^\d{4}-\d\d-\d\d$/;
const EPOCH_MS_IN_TEXT = /(?<![\d.])(?:1[5-9]|2[01])\d{11}(?!\d)/g;
const LOOPBACK_PORT = /(?<=\b(?:localhost|127\.0\.0\.1):)\d+/g;

const ID_KEY = /(?:^|[^A-Za-z])(?:u?u?ids?|U?U?IDs?|token)$|[a-z\d](?:Ids?|IDs?|Uuid|UUID|Token)$/;
const TIME_KEY = /(?:^|[^A-Za-z])(?:at|ts|time|timestamp|date)$|[a-z](?:At|Time|Timestamp|Date)$/;
const LONG_TOKEN = /^[\w$:.+/=-]{16,}$/;
/** Such as `premium-annual-plan` or `sku-blue-shirt-042`, which a person chose. */
const SLUG = /^(?:[a-z]{1,12}|[A-Z]{1,12})(?:[-_:./](?:[a-z]{1,12}|[A-Z]{1,12}|v?\d{1,4}))+$/;
/** A shorter id of an event or its user could equal an ordinary value by chance. */
const MIN_OWN_ID_LENGTH = 8;
/** From 2017 to 2039. */
const isEpochSeconds = (value: number): boolean => value >= 1.5e9 && value < 2.2e9;

const PLAIN_KEY = /^[\w$]+$/;
const PLAIN_NAME = /^[^\s"{}](?:[^\p{Cc}"{}]*[^\s"{}])?$/u;

/** Writes events as the text of one snapshot, in which equal ids get the same placeholder. */
export class SnapshotWriter {
  readonly #ownIds: Set<string>;
  readonly #masks: Set<string>;
  readonly #numbers = new Map<string, number>();
  readonly #parents = new Set<object>();

  constructor(events: readonly EventLike[], mask: readonly string[]) {
    const ids = events.flatMap((it) => [
      it.id,
      it.userId,
      it.anonymousId,
      it.groupId,
      it.sessionId,
    ]);
    this.#ownIds = new Set(
      ids
        .filter((id) => typeof id === 'string' || typeof id === 'number')
        .map(String)
        .filter((id) => id.length >= MIN_OWN_ID_LENGTH),
    );
    this.#masks = new Set(mask.map((path) => path.replace(/\[\*?\]|\.\*(?=\.|$)/g, '')));
  }

  write({ name, payload }: EventLike): string {
    const title = PLAIN_NAME.test(name) ? name : JSON.stringify(name);
    return `${title} ${this.#value(payload ?? {}, [], '')}`;
  }

  /** `path` has keys alone, and no array indexes. */
  #value(value: unknown, path: readonly string[], indent: string): string {
    const key = path.at(-1) ?? '';
    if (value === null || value === undefined) return 'null';
    if (!Array.isArray(value) && this.#masks.has(path.join('.'))) {
      if (typeof value === 'object') return isDate(value) ? '<time>' : '<object>';
      return ID_KEY.test(key) ? this.#id(value as string) : `<${typeof value}>`;
    }
    if (typeof value === 'string') return this.#text(value, key);
    if (typeof value === 'number') return this.#number(value, key);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'boolean') return String(value);
    if (typeof value !== 'object') return `<${typeof value}>`;
    if (isDate(value)) return '<time>';
    if (this.#parents.has(value)) return '<circular>';
    this.#parents.add(value);
    const text = this.#container(value, path, indent);
    this.#parents.delete(value);
    return text;
  }

  #container(value: object, path: readonly string[], indent: string): string {
    const inner = `${indent}  `;
    const block = (open: string, lines: string[], close: string): string =>
      lines.length === 0
        ? open + close
        : [open, ...lines.map((line) => inner + line), indent + close].join('\n');

    if (Symbol.iterator in value) {
      const items = Array.from(value as Iterable<unknown>, (it) => this.#value(it, path, inner));
      return block('[', items, ']');
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') {
      return this.#value((value as { toJSON(): unknown }).toJSON(), path, indent);
    }
    const fields = Object.entries(value)
      .filter(([, field]) => field !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, field]) => {
        const label = PLAIN_KEY.test(key) && key.search(ID_IN_TEXT) < 0 ? key : this.#text(key, '');
        return `${label}: ${this.#value(field, [...path, key], inner)}`;
      });
    return block('{', fields, '}');
  }

  #number(value: number, key: string): string {
    if (this.#ownIds.has(String(value))) return this.#id(value);
    const isTime = isEpochSeconds(value / 1000) || (TIME_KEY.test(key) && isEpochSeconds(value));
    return isTime ? '<time>' : String(value);
  }

  #text(value: string, key: string): string {
    const isToken = ID_KEY.test(key) && LONG_TOKEN.test(value) && !SLUG.test(value);
    if (isToken || this.#ownIds.has(value)) return this.#id(value);
    if (DATE.test(value)) return '<date>';
    const text = value
      .replace(ID_IN_TEXT, (id) => this.#id(id))
      .replace(TIME_IN_TEXT, '<time>')
      .replace(EPOCH_MS_IN_TEXT, '<time>')
      .replace(LOOPBACK_PORT, '<port>');
    return text !== value && /^<[^<>]+>$/.test(text) ? text : JSON.stringify(text);
  }

  #id(value: string | number): string {
    const id = String(value);
    const number = this.#numbers.get(id) ?? this.#numbers.size + 1;
    this.#numbers.set(id, number);
    return `<id ${number}>`;
  }
}
