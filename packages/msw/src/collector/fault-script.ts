import { checkOptions, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { isDate, LONGEST_TIMER } from '@synode/core/internal/utils';
import type { CollectorFault } from './types.ts';

const OPTIONS = {
  status: rules.integer(300, 599),
  times: rules.either(rules.integer(0), rules.oneOf(Infinity)),
  retryAfter: rules.either(
    rules.custom('whole seconds', rules.integer(0).test),
    rules.date,
    rules.custom(
      'text that is valid in a header',
      (it) => typeof it === 'string' && /^[ -~]*$/.test(it),
    ),
  ),
  delay: rules.either(rules.number(0, LONGEST_TIMER), rules.oneOf(Infinity)),
  networkError: rules.boolean,
  afterAccept: rules.boolean,
};

/** The faults still to be applied, in order. */
export class FaultScript {
  readonly #queue: { fault: CollectorFault; left: number }[] = [];

  add(fault: CollectorFault): void {
    checkOptions('collector.fail', fault, OPTIONS);
    if (fault.networkError && (fault.status ?? fault.retryAfter) !== undefined) {
      throw new SynodeError(
        'collector.fail: a networkError has no status or retryAfter. Call fail once for each fault.',
      );
    }
    if (fault.times !== 0) this.#queue.push({ fault: { ...fault }, left: fault.times ?? 1 });
  }

  take(): CollectorFault | undefined {
    const [next] = this.#queue;
    if (next && --next.left === 0) this.#queue.shift();
    return next?.fault;
  }
}

/** The answer that a fault gives in place of the usual one. A delay alone has none. */
export function answerOf(fault: CollectorFault): Response | undefined {
  const { status, retryAfter, delay, networkError } = fault;
  if (networkError) return Response.error();
  if (retryAfter !== undefined) {
    const headers = {
      'Retry-After': isDate(retryAfter) ? retryAfter.toUTCString() : String(retryAfter),
      'Access-Control-Expose-Headers': 'Retry-After',
    };
    return new Response(null, { status: status ?? 429, headers });
  }
  if (status === undefined && delay !== undefined) return undefined;
  return new Response(null, { status: status ?? 500 });
}
