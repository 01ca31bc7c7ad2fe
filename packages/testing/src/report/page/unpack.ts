import type { Issue, ReportData } from '../report-data.ts';

export interface PageEvent {
  id: string;
  name: string;
  user: string;
  /** Empty when the event has none. */
  session: string;
  time: number | null;
  /** JSON, parsed only when it is shown. So are `page` and `context`. */
  payload: string;
  page?: string;
  context?: string;
  group?: string;
  anonymousId?: string;
  vendor?: string;
  issues?: Issue[];
  /** Its index in the list that a test checked. */
  row?: number;
  /** The test's failures that are about it, counted from 1. */
  failures?: number[];
}

export interface User {
  id: string;
  events: PageEvent[];
  /** How many of the events fail their schema. */
  invalid: number;
  /** How many of the events a test's failures are about. */
  failed: number;
}

/** The users of a report, each with their events in order. */
export function unpack({
  texts,
  users,
  test,
}: Pick<ReportData, 'texts' | 'users' | 'test'>): User[] {
  const text = (index: number): string => texts[index] ?? '';
  const optionalText = (index: number | undefined): string | undefined =>
    index === undefined ? undefined : text(index);
  const failuresAt = new Map<number | undefined, number[]>();
  test?.failures.forEach(({ rows }, index) => {
    for (const row of rows) failuresAt.set(row, [...(failuresAt.get(row) ?? []), index + 1]);
  });

  return users.map(([user, packed]) => {
    const events = packed.map(([id, name, session, time, payload, notes]) => ({
      id,
      name: text(name),
      user,
      session: text(session),
      time,
      payload: text(payload),
      page: optionalText(notes?.page),
      context: optionalText(notes?.context),
      group: optionalText(notes?.group),
      anonymousId: optionalText(notes?.anonymousId),
      vendor: notes?.vendor,
      issues: notes?.issues,
      row: notes?.row,
      failures: failuresAt.get(notes?.row),
    }));
    return userWith(user, events);
  });
}

export function userWith(id: string, events: PageEvent[]): User {
  const invalid = events.filter(({ issues }) => issues).length;
  return { id, events, invalid, failed: events.filter(({ failures }) => failures).length };
}
