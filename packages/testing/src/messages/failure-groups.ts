import { groupBy, grouped } from '@synode/core/internal/utils';
import { count, type Row, rows } from './format.ts';

const MAX_GROUPS = 3;
const MAX_TITLES = 4;

/** One fault in one event or user. */
export interface Fault {
  /** Like faults have the same title. It says nothing of one event, such as an index or a value. */
  readonly title: string;
  /** Called only for the first fault of a group that is shown. */
  readonly details: () => readonly Row[];
}

/** Like faults grouped and counted, the commonest first: a few in full, a few more by title. */
export function faultGroups(faults: Iterable<Fault>, noun: string): string[][] {
  const groups = [...groupBy(faults, ({ title }) => title).values()].sort(
    (a, b) => b.length - a.length,
  );
  const heading = (group: (typeof groups)[number]): string =>
    `• ${count(group.length, noun)}: ${group[0].title}`;
  const unlisted = groups.length - MAX_GROUPS - MAX_TITLES;
  return [
    ...groups.slice(0, MAX_GROUPS).map((group) => [heading(group), ...rows(...group[0].details())]),
    [
      ...groups.slice(MAX_GROUPS, MAX_GROUPS + MAX_TITLES).map(heading),
      ...(unlisted > 0 ? [`… and ${grouped(unlisted)} more like these`] : []),
    ],
  ];
}

/** The titles that `faultGroups` put in a message. A runner's error keeps nothing but the text. */
export function faultTitlesIn(message: string): string[] {
  return message.match(/(?<=^• [\d,]+ \w+: ).*/gm) ?? [];
}
