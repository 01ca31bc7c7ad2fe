import { isRecord, LONGEST_TIMER } from '@synode/core/internal';
import { EXPLAIN, isLiveSource, SETTLE, type LiveSource } from './live-source.ts';

interface Verdict {
  pass: boolean;
  message: () => string;
}

/** What the runner tells a matcher. A `timeout` of 0 means no limit. */
interface RetryState {
  isNot: boolean;
  timeout: number;
}

type Matcher = (this: { isNot?: boolean }, received: unknown, ...args: never[]) => Verdict;

/** A matcher that answers at once for a list of events, and with a promise for a live source. */
export type RetryingMatcher = (
  this: RetryState,
  received: unknown,
  ...args: unknown[]
) => Verdict | Promise<Verdict>;

const POLL_MS = 50;

/** Makes the matcher called `name` ask a live source again until it holds or the time is up. */
export function retrying(name: string, matcher: Matcher): RetryingMatcher {
  return function (received, ...args) {
    const judge = (): Verdict => matcher.call(this, received, ...(args as never[]));
    if (!isLiveSource(received)) return judge();
    return retry(received, judge, this, this.isNot || laterEventsCanBreak(name, args));
  };
}

/** An event or a sequence that has come stays. Every other claim can be undone by the next event. */
function laterEventsCanBreak(name: string, [, , options]: unknown[]): boolean {
  if (name === 'toContainEvent') return isRecord(options) && options.times !== undefined;
  return name !== 'toContainSequence';
}

async function retry(
  source: LiveSource,
  judge: () => Verdict,
  { isNot, timeout }: RetryState,
  needsQuiet: boolean,
): Promise<Verdict> {
  const deadline = performance.now() + (timeout || LONGEST_TIMER);
  const timeLeft = (): number => Math.max(0, deadline - performance.now());
  const holds = ({ pass }: Verdict): boolean => pass !== isNot;

  async function judgeSettled(): Promise<Verdict> {
    await source[SETTLE](timeLeft());
    return judge();
  }

  let verdict = needsQuiet ? await judgeSettled() : judge();
  while (!holds(verdict) && timeLeft() > 0) {
    await new Promise((resolve) => setTimeout(resolve, Math.min(POLL_MS, timeLeft())));
    verdict = judge();
    // The event that made it hold may have a twin close behind.
    if (needsQuiet && holds(verdict)) verdict = await judgeSettled();
  }
  if (holds(verdict)) return verdict;

  const parts = [verdict.message(), source[EXPLAIN](), `Timeout: ${timeout}ms`];
  return { pass: verdict.pass, message: () => parts.filter(Boolean).join('\n\n') };
}
