import { warn } from '../diagnostics/warn.ts';
import type { Schedule } from '../simulation/arrivals.ts';

/** Why a stream's next event is as late as it is. */
export type WaitCause = 'slots' | 'arrival' | 'journey' | 'late';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** A listener for a real-time stream's waits. It warns once, before the first that is long. */
export function warnOfLongWait(
  schedule: Schedule,
  causeOf: () => WaitCause,
): (wait: number) => void {
  let warned = false;
  return (wait) => {
    if (warned || wait <= MINUTE) return;
    warned = true;
    warn(
      `stream will wait ${duration(wait)} of real time for its next event, and later waits ` +
        `may be longer. ${explain(causeOf(), schedule)}, or raise pacing.speed.`,
    );
  };
}

function explain(cause: WaitCause, { concurrency, slots, users, traffic }: Schedule): string {
  switch (cause) {
    case 'slots':
      return (
        `Users are waiting to start, but ${concurrency === 1 ? 'the one slot is' : `all ${concurrency} slots are`} ` +
        (slots === 'sessions'
          ? "taken: a session holds one through the journey's timeSpan. Raise concurrency, shorten that"
          : "taken: a user holds one through the journey's sessionGap and timeSpan. " +
            "Raise concurrency, pass slots: 'sessions', shorten those waits")
      );
    case 'arrival':
      return `No user starts before then. ${
        users === Infinity ? 'Raise spawnRate' : 'Bring startDate and endDate closer, raise users'
      }${traffic ? ', give traffic more weight at this hour' : ''}`;
    case 'journey':
      return "Every active user is in one of the journey's waits. Shorten its sessionGap or timeSpan";
    case 'late':
      return 'That event is a late one or a later copy. Lower faults.late.by or faults.duplicate.after';
  }
}

function duration(milliseconds: number): string {
  const [unit, name] =
    milliseconds < 2 * MINUTE
      ? [1000, 'seconds']
      : milliseconds < 2 * HOUR
        ? [MINUTE, 'minutes']
        : [HOUR, 'hours'];
  return `${Math.round(milliseconds / unit)} ${name}`;
}
