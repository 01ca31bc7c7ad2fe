import type { Issue, ReportData } from '../report-data.ts';

export interface PageEvent {
  id: string;
  name: string;
  /** Empty when the event has none. */
  session: string;
  time: number | null;
  /** JSON, parsed only when it is shown. */
  payload: string;
  vendor?: string;
  issues?: Issue[];
}

export interface User {
  id: string;
  events: PageEvent[];
  failures: number;
}

/** The users of a report, each with their events in order. */
export function unpack({ texts, users }: ReportData): User[] {
  const text = (index: number): string => texts[index] ?? '';
  return users.map(([userId, packed]) => {
    const events = packed.map(([id, name, session, time, payload, notes]) => ({
      id,
      name: text(name),
      session: text(session),
      time,
      payload: text(payload),
      vendor: notes?.vendor,
      issues: notes?.issues,
    }));
    return { id: userId, events, failures: events.filter(({ issues }) => issues).length };
  });
}
