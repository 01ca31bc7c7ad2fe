import type { TestData } from '../report-data.ts';
import { type PageEvent, type User, userWith } from './unpack.ts';

/** Some of the users, picked by a click elsewhere on the page. */
export interface Filter {
  label: string;
  users: readonly User[];
  /** The events that the click was about. */
  marks?: (event: PageEvent) => boolean;
}

/** What every view is given. */
export interface Report {
  users: readonly User[];
  events: readonly PageEvent[];
  test: TestData | undefined;
  /** In a test's report with several users, all of their events as one timeline. */
  everyone: User | undefined;
  /** How often each name occurs, the most common first. */
  names: ReadonlyMap<string, number>;
  /** A CSS colour. Rare names share one. */
  colorOf: (name: string) => string;
}

/** The colours of styles/base.css, for the most common names and for all the others. */
export const COLORS = Array.from({ length: 9 }, (_, rank) => `var(--c${rank})`);
export const RARE_COLOR = 'var(--rare)';

const byRow = (a: PageEvent, b: PageEvent): number => (a.row ?? 0) - (b.row ?? 0);

export function createReport(users: readonly User[], test?: TestData): Report {
  const events = users.flatMap((user) => user.events);
  const counts = new Map<string, number>();
  for (const { name } of events) counts.set(name, (counts.get(name) ?? 0) + 1);
  const ranked = [...counts].sort(([, a], [, b]) => b - a);
  const colors = new Map(COLORS.map((color, rank) => [ranked[rank]?.[0], color]));
  return {
    users,
    events,
    test,
    everyone: test && users.length > 1 ? userWith('', events.toSorted(byRow)) : undefined,
    names: new Map(ranked),
    colorOf: (name) => colors.get(name) ?? RARE_COLOR,
  };
}

/** The users who have an event that passes `marks`. */
export function usersWith(
  users: readonly User[],
  label: string,
  marks: (event: PageEvent) => boolean,
): Filter {
  return { label, users: users.filter(({ events }) => events.some(marks)), marks };
}
