import { formatCount, groupBy } from '@synode/core/internal/utils';
import { formatRows, pluralize, type Row } from './format.ts';

const MAX_GROUPS = 3;
const MAX_TITLES = 4;

/** One failure of one event or user. */
export interface Failure {
  /** Similar failures have the same title. It says nothing of one event, such as an index or a value. */
  readonly title: string;
  /** Called only for the first failure of a group that is shown. */
  readonly details: () => readonly Row[];
}

/** Similar failures, grouped and counted, the most common first: a few in full, a few more by title. */
export function groupFailures(failures: Iterable<Failure>, noun: string): string[][] {
  const groups = [...groupBy(failures, ({ title }) => title).values()].sort(
    (a, b) => b.length - a.length,
  );
  const heading = (group: (typeof groups)[number]): string =>
    `• ${pluralize(group.length, noun)}: ${group[0].title}`;
  const unlisted = groups.length - MAX_GROUPS - MAX_TITLES;
  return [
    ...groups
      .slice(0, MAX_GROUPS)
      .map((group) => [heading(group), ...formatRows(...group[0].details())]),
    [
      ...groups.slice(MAX_GROUPS, MAX_GROUPS + MAX_TITLES).map(heading),
      ...(unlisted > 0 ? [`… and ${formatCount(unlisted)} more like these`] : []),
    ],
  ];
}

/** The titles that `groupFailures` put in a message. A runner's error keeps nothing but the text. */
export function failureTitlesIn(message: string): string[] {
  return message.match(/(?<=^• [\d,]+ \w+: ).*/gm) ?? [];
}
