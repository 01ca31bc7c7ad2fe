// A matcher that looks for a field in the wrong place finds nothing, and so passes under `.not`.
// These checks throw where an event has the field elsewhere, or its source does not send it.
import { SynodeError } from '@synode/core/internal/diagnostics';
import { type EventLike, findPath, idText, readId } from '@synode/core/internal/events';
import { isPlainObject, isRecord, show } from '@synode/core/internal/utils';
import { fieldOf, SchemaChecker } from '@synode/core/internal/validation';
import { sampleOf } from '../private-hooks.ts';
import { isAsymmetric } from './differences.ts';
import { type EventPattern, PAGE_KEYS } from './event-pattern.ts';
import { locate, type Located } from './located.ts';

/** A later event of a live source may have the field, so an assertion that retries goes on. */
export class HiddenFieldError extends SynodeError {}

const EVENT_KEYS = new Set([
  ...['id', 'name', 'userId', 'anonymousId', 'groupId', 'sessionId', 'timestamp', 'payload'],
  ...['vendor', 'kind', 'page', 'context'],
]);

// Both are tested against a key in lower case, with no separators.
const PAYLOAD_KEY =
  /^(?:event|custom)?(?:payload|properties|props|data|params|parameters|attributes|attrs|args|traits|fields|details?|body)$/;
const USER_KEY =
  /^(?:(?:domain|external|anon|anonymous)?(?:user|visitor|customer|actor|member|person|profile|account|subject|player|viewer)(?:pseudo)?(?:id|key|uuid|name|email)?|(?:distinct|anon|anonymous|client|device|external)id|[uc]id|who|email)$/;

const ID_ORIGINS = [
  ['anonymousId', 'an anonymousId', 'Only a tracker or a run with an anonymous journey gives one.'],
  ['groupId', 'a groupId', 'Only a run with groups gives one.'],
] as const;

const FLAT = '(event) => event';

const normalized = (key: string): string => key.toLowerCase().replace(/[^a-z]/g, '');
const has = (value: unknown, key: string): boolean =>
  isRecord(value) &&
  value[key] !== undefined &&
  !(key in Object.prototype && !Object.hasOwn(value, key));

function foreignEntries(event: EventLike): [string, unknown][] {
  const entries: [string, unknown][] = [];
  for (const key in event) if (!EVENT_KEYS.has(key)) entries.push([key, Reflect.get(event, key)]);
  return entries;
}

function mappingAdvice(field: string, place: string): string {
  return `Use eventsFrom(events, { ${field}: ${place} }), or give a collector the same as its fields option.`;
}

/**
 * Throws if the event has no payload, but has what looks like one under another key. `place` is its
 * index, or what the message calls it.
 */
export function requirePayload(
  owner: string,
  event: EventLike,
  place: number | string,
  checker?: SchemaChecker,
): void {
  if (!isEmpty(event.payload)) return;
  const entries = foreignEntries(event);
  if (entries.length === 0) return;
  const fail = (key: unknown, advice: string): never => {
    const subject = typeof place === 'number' ? `events[${place}]` : place;
    throw new SynodeError(
      `${owner}: ${subject} has no payload, but has ${show(key)}. ${mappingAdvice('payload', advice)}`,
    );
  };
  for (const [key, value] of entries) {
    if (PAYLOAD_KEY.test(normalized(key)) && isRecord(value) && !isEmpty(value))
      fail(key, show(key));
  }
  // A schema that objects to one of the event's own keys was written for them.
  const flat = Object.fromEntries(entries);
  for (const {
    path: [key],
  } of checker?.checkSync({ name: event.name, payload: flat }) ?? []) {
    if (key !== undefined && Object.hasOwn(flat, key)) fail(key, FLAT);
  }
}

function isEmpty(value: unknown): boolean {
  if (typeof value !== 'object') return value === undefined;
  for (const _ in value) return false;
  return true;
}

/** Throws if events with no `userId`, which count as one user, tell users apart in another way. */
export function requireUsers(owner: string, events: readonly EventLike[]): void {
  let first: { index: number; ids: Map<string, string> } | undefined;
  for (const [index, event] of events.entries()) {
    if (typeof event.userId === 'object') readId(event.userId, `${owner}: events[${index}].userId`);
    if (idText(event.userId) || idText(event.anonymousId)) continue;
    const ids = new Map(userFieldsOf(event));
    first ??= { index, ids };
    for (const path of [...first.ids.keys(), ...ids.keys()]) {
      if (ids.get(path) !== first.ids.get(path))
        throwHiddenUser(owner, ids.has(path) ? index : first.index, path);
    }
  }
}

function throwHiddenUser(owner: string, index: number, path: string): never {
  throw new SynodeError(
    `${owner}: events[${index}] has no userId, but has ${show(path)}. ${mappingAdvice('userId', show(path))}`,
  );
}

/** Each field outside the payload that looks like a user's id: its dotted path, and its value. */
function userFieldsOf(event: EventLike): [string, string][] {
  const entries = foreignEntries(event);
  // A tracker has already read the user from its context.
  if (event.vendor === undefined) entries.push(['context', event.context]);
  const inside = (
    [key, value]: [string, unknown],
    parent: string,
    depth: number,
  ): [string, string][] => {
    const path = parent ? `${parent}.${key}` : key;
    if (isPlainObject(value)) {
      return depth < 2
        ? Object.entries(value).flatMap((entry) => inside(entry, path, depth + 1))
        : [];
    }
    const id = idText(value);
    const names = [key, (parent.split('.').at(-1) ?? '') + key];
    return id && names.some((name) => USER_KEY.test(normalized(name))) ? [[path, id]] : [];
  };
  return entries.flatMap((entry) => inside(entry, '', 0));
}

/** Throws if the events that have the pattern's name cannot show a field that it asks about. */
export function requirePattern(
  owner: string,
  events: readonly EventLike[],
  pattern: EventPattern,
): void {
  const { name, payload, userId, anonymousId, groupId, kind, page, context } = pattern;
  if ((payload ?? userId ?? anonymousId ?? groupId ?? kind ?? page ?? context) === undefined)
    return;
  const named = locate(events).filter(({ event }) => event.name === name);
  if (named.length === 0) return;
  const noneHas = (read: (event: EventLike) => unknown): boolean =>
    named.every(({ event }) => read(event) === undefined);
  const fail = (field: string, advice: string): never => {
    throw new HiddenFieldError(`${owner}: no ${show(name)} event has ${field}. ${advice}`);
  };

  if (payload) {
    requireNoOptions(owner, named, payload);
    requirePayloadKeys(owner, named, keysOf(payload));
  }
  if (userId !== undefined) {
    for (const { event, index } of named) {
      const [other] = idText(event.userId) ? [] : userFieldsOf(event);
      if (other) throwHiddenUser(owner, index, other[0]);
    }
    if (noneHas((event) => event.userId)) fail('a userId', 'Use eventsFrom to say where it is.');
  }
  for (const [key, field, origin] of ID_ORIGINS) {
    if (pattern[key] !== undefined && !named.some(({ event }) => idText(event[key]))) {
      fail(field, `${origin} If it is in the payload or the context, match it there.`);
    }
  }
  for (const field of ['kind', 'page', 'context'] as const) {
    if (pattern[field] !== undefined && noneHas((event) => event[field])) {
      fail(`a ${field}`, 'Only a tracker gives one, where its SDK sends it.');
    }
  }
  // Some SDKs leave out the referrer of a direct visit.
  for (const key of keysOf(page).filter((key) => key !== 'referrer')) {
    if (!named.some(({ event }) => has(event.page, key))) {
      fail(`page.${key}`, 'Its SDK does not send that with this event.');
    }
  }
  for (const key of keysOf(context)) {
    const isIn = (field: 'context' | 'payload'): boolean =>
      named.some(({ event }) => has(event[field], key));
    if (!isIn('context') && isIn('payload')) {
      fail(`${show(key)} in its context`, 'It is in the payload, so match it there.');
    }
    if (!isIn('context') && named.some(({ event }) => findPath(event, `context.page.${key}`))) {
      fail(`${show(key)} in its context`, `Write { context: { page: { ${keyText(key)}: … } } }.`);
    }
  }
  const hasQuery = (of: unknown): boolean =>
    isRecord(of) && typeof of.path === 'string' && /[?#]/.test(of.path);
  if (hasQuery(page) && !named.some(({ event }) => hasQuery(event.page))) {
    fail('a query or fragment in page.path', 'Match page.url.');
  }
}

/** Throws on an option that was written into the payload, where no event has such a key. */
function requireNoOptions(owner: string, named: readonly Located[], payload: object): void {
  for (const [key, value] of Object.entries(payload) as [string, unknown][]) {
    if (named.some(({ event }) => has(event.payload, key))) continue;
    const isOption = ({ event }: Located): boolean => {
      if (key === 'times') return typeof value === 'number';
      if (key === 'userId' || key === 'kind')
        return value !== undefined && idText(event[key]) === idText(value);
      if (key === 'anonymousId' || key === 'groupId')
        return Boolean(idText(value)) && idText(event[key]) === idText(value);
      return (
        (key === 'page' || key === 'context' || key === 'payload') &&
        isRecord(value) &&
        isRecord(event[key])
      );
    };
    if (!named.some(isOption)) continue;
    const advice =
      key === 'payload'
        ? 'Pass its fields directly.'
        : `To match by it, pass { ${key} } third: toContainEvent(name, undefined, { ${key} }).`;
    throw new HiddenFieldError(`${owner}: no payload has the key ${show(key)}. ${advice}`);
  }
}

/** Throws if one of `keys` is in none of the events' payloads, but elsewhere in one of the events. */
export function requirePayloadKeys(
  owner: string,
  named: readonly Located[],
  keys: readonly string[],
): void {
  for (const { event, index } of named) {
    requirePayload(owner, event, index);
    const { payload } = event;
    if (
      keys.length > 0 &&
      (typeof payload === 'string' || (isRecord(payload) && Symbol.iterator in payload))
    ) {
      throw new SynodeError(
        `${owner}: the payload of events[${index}] is ${show(payload, 40)}, not an object of fields. ` +
          'Convert it with a payload function in eventsFrom.',
      );
    }
  }
  for (const key of keys.filter((key) => !named.some(({ event }) => has(event.payload, key)))) {
    for (const { event, index } of named) {
      const advice = misplacedKeyHint(event, key);
      if (!advice) continue;
      throw new HiddenFieldError(
        `${owner}: ${show(key)} is not in the payload of events[${index}] ${show(event.name)}, but ${advice}`,
      );
    }
  }
}

function misplacedKeyHint(event: EventLike, key: string): string | undefined {
  const { kind, page, context } = event;
  const option = (field: string, subset = `${keyText(key)}: …`): string =>
    `Match it with { ${field}: { ${subset} } }, in the options of toContainEvent or a step of toContainSequence.`;
  if (findPath(event.payload, key)?.value !== undefined)
    return 'is a path in it. Write it as nested objects.';
  // Every event has a page, but only in a page view does a tracker move such keys out of the payload.
  const isPageView = kind === 'page';
  if (isPageView && PAGE_KEYS.some((one) => one === key) && has(page, key)) {
    return `in its page. ${option('page')}`;
  }
  if (has(context, key)) return `in its context. ${option('context')}`;
  if (isPageView && isRecord(context) && has(context.page, key)) {
    return `in its context. ${option('context', `page: { ${keyText(key)}: … }`)}`;
  }
  if (key === 'groupId' && has(event, key)) {
    return 'beside it. Match it with { groupId: … }, in the options of toContainEvent or a step of toContainSequence.';
  }
  for (const [other, value] of foreignEntries(event)) {
    if (other === key) return `beside it. ${mappingAdvice('payload', FLAT)}`;
    if (has(value, key)) return `in ${show(other)}. ${mappingAdvice('payload', show(other))}`;
  }
  return undefined;
}

const keyText = (key: string): string => (fieldOf([key]) === key ? key : JSON.stringify(key));

/** The keys that a subset wants a value for, also within `expect.objectContaining`. */
function keysOf(subset: unknown): string[] {
  if (isAsymmetric(subset)) {
    const { sample, isInverse } = sampleOf(subset) ?? {};
    return !isInverse && isPlainObject(sample) ? keysOf(sample) : [];
  }
  return isRecord(subset) ? Object.keys(subset).filter((key) => subset[key] !== undefined) : [];
}
