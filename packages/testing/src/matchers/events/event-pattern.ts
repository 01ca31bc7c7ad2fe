import { isRecord, rules, type Rule } from '@synode/core/internal';
import { differences } from './differences.ts';
import type { SeenEvent } from './seen-event.ts';

/** An event to look for. */
export interface EventPattern {
  readonly name: string;
  /** A subset of the payload. It may be, or hold, asymmetric matchers such as `expect.any`. */
  readonly payload?: object | undefined;
}

/** What a pattern's payload must be. */
export const payloadRule: Rule = rules.custom('an object of the fields to match', isRecord);

/** Whether `event` is one that `pattern` asks for. */
export function matches(event: SeenEvent, { name, payload }: EventPattern): boolean {
  return event.name === name && (!payload || differences(event.payload, payload).length === 0);
}
