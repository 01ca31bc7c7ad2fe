import { compileSpan, spanRule } from '../definitions/ranges.ts';
import type { TimeSpan } from '../definitions/step.ts';
import { checkOptions } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import type { Event } from '../events/event.ts';
import type { Span } from '../random/distributions.ts';

/** The share of events, from 0 to 1, that each kind of fault affects. */
export interface FaultOptions {
  /** The event is delivered twice in a row. */
  readonly duplicate?: number;
  /** The event is not delivered. */
  readonly drop?: number;
  /** One field of the payload goes missing, turns null or changes type. */
  readonly corrupt?: number;
  /** The event keeps its timestamp, but comes out after those of the next `by` milliseconds. */
  readonly late?: { readonly rate: number; readonly by: TimeSpan };
}

/** One fault that a run injected. */
export interface Fault<E extends Event = Event> {
  readonly kind: 'duplicate' | 'drop' | 'corrupt' | 'late';
  /** The event as it was generated. */
  readonly event: E;
}

export interface CompiledFaults extends Readonly<Record<Fault['kind'], number>> {
  readonly lateBy: Span;
}

export function compileFaults(owner: string, options: FaultOptions): CompiledFaults {
  const rate = rules.number(0, 1);
  checkOptions(owner, options, {
    duplicate: rate,
    drop: rate,
    corrupt: rate,
    late: rules.custom('{ rate, by }', rules.object.test),
  });
  const { duplicate = 0, drop = 0, corrupt = 0, late = { rate: 0, by: 0 } } = options;
  checkOptions(`${owner}.late`, late, { rate: rules.required(rate), by: rules.required(spanRule) });
  const lateBy = compileSpan(`${owner}.late.by`, late.by);
  return { duplicate, drop, corrupt, late: late.rate, lateBy };
}
