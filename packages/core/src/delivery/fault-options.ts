import type { CompiledJourney } from '../definitions/compiled.ts';
import { checkEventName } from '../definitions/event-names.ts';
import { spans } from '../definitions/ranges.ts';
import type { TimeSpan } from '../definitions/step.ts';
import { checkOptions } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import type { Event } from '../events/event.ts';
import type { Span } from '../random/distributions.ts';

/** The share of events, from 0 to 1, that each kind of fault affects. */
export interface FaultOptions {
  /** The event is delivered twice: in a row, or with the events of the next `after` between. */
  readonly duplicate?: number | { readonly rate: number; readonly after: TimeSpan };
  /** The event is not delivered. */
  readonly drop?: number;
  /** One field of the payload goes missing, turns null or changes type. */
  readonly corrupt?: number;
  /** The event keeps its timestamp, but comes out after those of the next `by` milliseconds. */
  readonly late?: { readonly rate: number; readonly by: TimeSpan };
  /** Only events with these names get faults. */
  readonly events?: readonly string[];
}

/** One fault that a run injected. */
export interface Fault<E extends Event = Event> {
  readonly kind: 'duplicate' | 'drop' | 'corrupt' | 'late';
  /** The event as it was generated. */
  readonly event: E;
}

export interface CompiledFaults extends Readonly<Record<Fault['kind'], number>> {
  readonly lateBy: Span;
  readonly duplicateAfter: Span;
  /** `undefined` for all. */
  readonly events: ReadonlySet<string> | undefined;
}

const rate = rules.number(0, 1);

export function compileFaults(
  owner: string,
  options: FaultOptions,
  journeys: readonly CompiledJourney[],
): CompiledFaults {
  checkOptions(owner, options, {
    duplicate: rules.either(rate, rules.custom('{ rate, after }', rules.object.test)),
    drop: rate,
    corrupt: rate,
    late: rules.custom('{ rate, by }', rules.object.test),
    events: rules.nonEmpty(rules.listOf(rules.text)),
  });
  const { duplicate = 0, drop = 0, corrupt = 0, late = { rate: 0, by: 0 }, events } = options;
  const again = typeof duplicate === 'number' ? { rate: duplicate, after: 0 } : duplicate;
  for (const name of events ?? []) checkEventName(`${owner}.events`, name, journeys);
  return {
    ...{ drop, corrupt, late: late.rate, duplicate: again.rate },
    lateBy: compileDelay(`${owner}.late`, late, 'by'),
    duplicateAfter: compileDelay(`${owner}.duplicate`, again, 'after'),
    events: events && new Set(events),
  };
}

function compileDelay<K extends string>(owner: string, fault: Record<K, TimeSpan>, key: K): Span {
  checkOptions(owner, fault, { rate: rules.required(rate), [key]: rules.required(spans.rule) });
  return spans.read(`${owner}.${key}`, fault[key]);
}
