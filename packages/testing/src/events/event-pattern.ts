import {
  checkOptions,
  checkValue,
  type Rule,
  rules,
  SynodeError,
} from '@synode/core/internal/diagnostics';
import { type EventLike, idText } from '@synode/core/internal/events';
import { isDate, isPlainObject, isRecord, isRegExp, isThenable } from '@synode/core/internal/utils';
import { fieldOf, isSchema } from '@synode/core/internal/validation';
import {
  type AsymmetricMatcher,
  type Difference,
  differences,
  isAsymmetric,
} from './differences.ts';
import type { Located } from './located.ts';

/** What an event must have beside its name and payload. Each value may be an asymmetric matcher. */
export interface EventFilter {
  readonly userId?: string | number | AsymmetricValue | undefined;
  /** The id that the user had before they signed in, which their later events keep. */
  readonly anonymousId?: string | number | AsymmetricValue | undefined;
  /** The user's account, in a run that has `groups`. */
  readonly groupId?: string | number | AsymmetricValue | undefined;
  readonly kind?: 'track' | 'page' | 'identify' | 'other' | AsymmetricValue | undefined;
  /** A subset of the page that a captured event was sent from. */
  readonly page?:
    | { readonly [Key in (typeof PAGE_KEYS)[number]]?: string | AsymmetricValue }
    | AsymmetricMatcher
    | undefined;
  /** A subset of what the SDK added to a captured event. */
  readonly context?: object | undefined;
}

/** Each runner has a type of its own for what `expect.any` returns. */
type AsymmetricValue = object;

/** An event to look for. */
export interface EventPattern extends EventFilter {
  readonly name: string;
  /** A subset of the payload. It may be, or hold, asymmetric matchers such as `expect.any`. */
  readonly payload?: object | undefined;
}

/** The ids that a pattern can ask for. */
export const ID_KEYS = ['userId', 'anonymousId', 'groupId'] as const;

export const PAGE_KEYS = ['url', 'path', 'title', 'referrer'] as const;

const orMatcher = (rule: Rule): Rule => ({
  ...rule,
  test: (value) => rule.test(value) || isAsymmetric(value),
});

const subsetRule = rules.custom('an object of the fields to match', isRecord);
const textRule = orMatcher(rules.custom('a string', (value) => typeof value === 'string'));
const idRule = orMatcher(
  rules.custom('a string or a number', (it) => it !== null && idText(it) !== undefined),
);
const PAGE = Object.fromEntries(PAGE_KEYS.map((key) => [key, textRule]));

/** The options that make an `EventFilter`. */
export const FILTER_RULES: Record<keyof EventFilter, Rule> = {
  userId: idRule,
  anonymousId: idRule,
  groupId: idRule,
  kind: orMatcher(rules.oneOf('track', 'page', 'identify', 'other')),
  page: subsetRule,
  context: subsetRule,
};

/** Whether `event` is one that `pattern` asks for. */
export function matches(event: EventLike, pattern: EventPattern): boolean {
  return event.name === pattern.name && fieldDifferences(event, pattern).length === 0;
}

/** Where an event departs from a pattern, apart from its name. Each path starts at the event. */
export function fieldDifferences(event: EventLike, pattern: EventPattern): Difference[] {
  const { payload, kind, page, context } = pattern;
  const found: Difference[] = [];
  const compare = (field: string, received: unknown, expected: unknown): void => {
    if (expected !== undefined) found.push(...differences(received, expected, [field]));
  };
  compare('payload', event.payload ?? {}, payload);
  for (const key of ID_KEYS) {
    const id = pattern[key];
    if (isAsymmetric(id)) compare(key, event[key], id);
    else if (id !== undefined) compare(key, idText(event[key]), idText(id));
  }
  compare('kind', event.kind, kind);
  compare('page', event.page ?? {}, page);
  compare('context', event.context ?? {}, context);
  return event.vendor === undefined ? found : found.filter((one) => !isSentDate(one));
}

/** A Date in a payload goes over the wire as text. */
export function isSentDate({ received, expected }: Difference): boolean {
  return isDate(expected) && received === expected.toJSON();
}

/** Checks a pattern that the user wrote as one object. */
export function readPattern(owner: string, pattern: unknown): EventPattern {
  checkOptions(owner, pattern, {
    name: rules.required(rules.text),
    payload: rules.anything,
    ...FILTER_RULES,
  });
  checkPattern(owner, pattern as EventPattern);
  return pattern as EventPattern;
}

/** Throws on a pattern that would match no event, and so always pass under `.not`. */
export function checkPattern(owner: string, { payload, page, context }: EventPattern): void {
  for (const [field, subset] of Object.entries({ payload, page, context })) {
    if (subset !== undefined) checkSubset(owner, field, subset);
  }
  if (page && !isAsymmetric(page)) checkOptions(`${owner}: page`, page, PAGE);
}

function checkSubset(owner: string, field: string, subset: unknown): void {
  checkValue(`${owner}: the ${field}`, subset, subsetRule);
  const pathTo = new Map<unknown, Difference['path']>([[subset, [field]]]);
  for (const [value, path] of pathTo) {
    if (isAsymmetric(value)) continue;
    const mistake = mistakeIn(value);
    if (mistake) throw new SynodeError(`${owner}: ${fieldOf([...path])} is ${mistake}`);
    if (!Array.isArray(value) && !isPlainObject(value)) continue;
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (!pathTo.has(item)) pathTo.set(item, [...path, key]);
    }
  }
}

function mistakeIn(value: unknown): string | undefined {
  if (isSchema(value)) return 'a schema. Use toPassSchema, or expect.toMatchEventSchema.';
  if (isThenable(value)) return 'a promise. Await it first.';
  if (isRegExp(value)) return 'a RegExp. Wrap it in expect.stringMatching.';
  if (typeof value === 'function')
    return 'a function. Pass a value, or a matcher such as expect.any.';
  return undefined;
}

/** The events with which one user goes through `patterns` in order, as far as they get. */
export function progress(path: readonly Located[], patterns: readonly EventPattern[]): Located[] {
  const reached: Located[] = [];
  for (const located of path) {
    const next = patterns[reached.length];
    if (!next) break;
    if (matches(located.event, next)) reached.push(located);
  }
  return reached;
}
