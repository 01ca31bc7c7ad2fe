import { checkOptions, checkValue, isDate, rules } from '@synode/core/internal';
import type { CapturedEvent, DecodedEvent, UncheckedEvent } from './captured-event.ts';

const orNull = (rule: typeof rules.text): typeof rules.text => ({
  ...rule,
  test: (value) => value === null || rule.test(value),
});

const isScalar = (value: unknown): value is string | number =>
  typeof value === 'string' || typeof value === 'number';

const id = orNull(rules.custom('a string or a number', isScalar));

const time = rules.custom(
  'a Date, an ISO string or milliseconds',
  (value) => (isScalar(value) || isDate(value)) && !Number.isNaN(+new Date(value)),
);

const shape = {
  name: rules.required(rules.text),
  payload: orNull(rules.object),
  id,
  kind: rules.oneOf('track', 'page', 'identify', 'other'),
  userId: id,
  anonymousId: id,
  sessionId: id,
  timestamp: orNull(time),
  context: rules.object,
  // So that a decoder can pass on another tracker's events.
  vendor: rules.anything,
};

const text = (value: DecodedEvent['id']): string | undefined => String(value ?? '') || undefined;

/** Checks what a decoder found, and fills in what it did not. */
export function toCapturedEvent(vendor: string, found: UncheckedEvent): CapturedEvent {
  checkValue('an event', found, rules.object);
  checkValue("an event's name", found.name, rules.text);
  checkOptions(`event ${JSON.stringify(found.name)}`, found, shape);
  const event = found as DecodedEvent;
  const anonymousId = text(event.anonymousId);
  return {
    id: text(event.id) ?? crypto.randomUUID(),
    name: event.name,
    userId: text(event.userId) ?? anonymousId ?? '',
    sessionId: text(event.sessionId) ?? '',
    timestamp: new Date(event.timestamp ?? Date.now()),
    payload: event.payload ?? {},
    vendor,
    kind: event.kind ?? 'track',
    anonymousId,
    context: event.context ?? {},
  };
}
