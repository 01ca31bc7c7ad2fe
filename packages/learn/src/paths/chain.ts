import type { Entry, Log } from '../log/read-log.ts';

/** So many names have a bit each in a visit's history. */
const HISTORY_BITS = 30;

/** A state of the machine, as the events of the log that it stands for. */
export interface State {
  readonly id: number;
  /** Its event's name. It has none if rare names share it. */
  readonly event: string | undefined;
  /** What tells it from the other states of its event, as in `['after', 'search']`. */
  readonly qualifier: readonly string[];
  visits: Visit[];
}

/** An event of the log, and the state that it is counted in. */
export interface Visit {
  readonly entry: Entry;
  readonly user: number;
  state: State;
  readonly previous: Visit | undefined;
  next: Visit | undefined;
  /** How many events the user has had, with this one. */
  readonly position: number;
  /** How many events the user has after this one. */
  readonly remaining: number;
  readonly startsSession: boolean;
  /** As `wayOut`, but the same for all states of the next name. */
  nextName: number;
  /** Its name's bit, by the name's place in `historyNames`. */
  readonly bit: number;
  /** The bits of what the user sent before this event. */
  readonly sent: number;
  /** The same, within the session. */
  readonly sentInSession: number;
  /** The same, for what the user sends after this event. */
  sentLater: number;
}

/**
 * Every event of a log, each in a state. The transitions are those between neighbouring events, so
 * the log follows the machine however its events are put in states.
 */
export interface Chain {
  readonly states: State[];
  /** Each user's first event. */
  readonly starts: readonly Visit[];
  readonly events: number;
  /** The names that the most users sent. */
  readonly historyNames: readonly string[];
}

/** A first-order chain: a state for each name. Beyond `maxStates`, the rarest names share the last. */
export function firstOrderChain({ traces, names, events }: Log, maxStates: number): Chain {
  const byUsers = [...names].sort(([, a], [, b]) => b.tally.users - a.tally.users);
  const historyNames = byUsers.slice(0, HISTORY_BITS).map(([name]) => name);
  const states: State[] = [];
  const kinds = new Map<string, { state: State; bit: number }>();
  for (const name of names.keys()) {
    const id = states.length;
    const isShared = names.size > maxStates && id === maxStates - 1;
    if (id < maxStates)
      states.push({ id, event: isShared ? undefined : name, qualifier: [], visits: [] });
    const place = historyNames.indexOf(name);
    kinds.set(name, { state: states.at(-1) as State, bit: place === -1 ? 0 : 1 << place });
  }

  const starts: Visit[] = [];
  for (const trace of traces) {
    let previous: Visit | undefined;
    let [sent, sentInSession] = [0, 0];
    for (const entry of trace) {
      const { state, bit } = kinds.get(entry.name) as { state: State; bit: number };
      if (entry.startsSession) sentInSession = 0;
      const position = (previous?.position ?? 0) + 1;
      const visit: Visit = {
        entry,
        user: entry.user,
        state,
        previous,
        next: undefined,
        startsSession: entry.startsSession,
        nextName: keyOf(undefined),
        bit,
        position,
        remaining: trace.length - position,
        sent,
        sentInSession,
        sentLater: 0,
      };
      state.visits.push(visit);
      if (previous) {
        previous.next = visit;
        previous.nextName = wayOut(previous);
      } else starts.push(visit);
      previous = visit;
      sent |= bit;
      sentInSession |= bit;
    }
    for (let visit = previous; visit?.previous; visit = visit.previous) {
      visit.previous.sentLater = visit.sentLater | visit.bit;
    }
  }
  return { states, starts, events, historyNames };
}

const keyOf = (id: number | undefined, startsSession = false): number =>
  id === undefined ? -1 : 2 * id + Number(startsSession);

/** The same for the visits that leave a state by the same transition. */
export const wayOut = ({ next }: Visit): number => keyOf(next?.state.id, next?.startsSession);

/** The same for the visits that enter a state by the same transition. */
export const wayIn = ({ previous, startsSession }: Visit): number =>
  keyOf(previous?.state.id, startsSession);
