import type { EventLike } from '@synode/core/internal/events';
import { formatCount, groupBy, show } from '@synode/core/internal/utils';
import type { Located } from '../events/located.ts';

const MAX_NAME = 40;
const MAX_LINE = 100;
const MAX_LISTED = 4;

/** A label and its text. With no text, the row is left out. */
export type Row = readonly [label: string, text: string | undefined];

/** `1 event`, `10,000 events`. */
export function pluralize(amount: number, noun: string): string {
  return `${formatCount(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `3 of 10,000 events`. */
export function formatShare(part: number, whole: number, noun: string): string {
  return `${formatCount(part)} of ${pluralize(whole, noun)}`;
}

/** `text` on one line of bounded length. */
export function truncate(text: string, maxLength = MAX_LINE): string {
  const line = text.slice(0, maxLength * 2).replace(/\s*[\n\r]\s*/g, ' ');
  return line.length > maxLength ? `${line.slice(0, maxLength - 1)}…` : line;
}

/** A name or an id in quotes, so that stray spaces show. */
export function quote(name: unknown): string {
  return show(name, MAX_NAME);
}

/** As many items as fit on a line, and the number of the rest. */
export function formatList(items: readonly string[], separator = ', '): string {
  let length = 0;
  const over = items.findIndex(
    (item) => (length += item.length + separator.length) > MAX_LINE - 15,
  );
  if (over === -1) return items.join(separator);
  const shown = Math.max(over, 1);
  const rest = items.length > shown ? ` and ${formatCount(items.length - shown)} more` : '';
  return items.slice(0, shown).join(separator) + rest;
}

/** Indented lines with their labels in a column. */
export function formatRows(...entries: readonly Row[]): string[] {
  return entries.flatMap(([label, text]) =>
    text === undefined ? [] : [`  ${label.padEnd(9)} ${text}`],
  );
}

/** `events[3] "purchase", user "u1"`. */
export function describeLocated({ event, index }: Located): string {
  return `events[${index}] ${describeEvent(event)}`;
}

/** The first few events, each with its payload. */
export function listEvents(found: readonly Located[]): string[] {
  const hidden = found.length - MAX_LISTED;
  return [
    ...found
      .slice(0, MAX_LISTED)
      .flatMap((one) => [
        describeLocated(one),
        ...formatRows(['payload', show(one.event.payload)]),
      ]),
    ...(hidden > 0 ? [`… and ${formatCount(hidden)} more`] : []),
  ];
}

/** `"purchase", user "u1"`. */
export function describeEvent({ name, userId }: EventLike): string {
  return isGiven(userId) ? `${quote(name)}, user ${quote(userId)}` : quote(name);
}

/** Whose path this is. A visitor who signed in is known by the later id. */
export function userRow(path: readonly Located[]): Row {
  const id = path.at(-1)?.event.userId;
  return ['user', isGiven(id) ? quote(id) : undefined];
}

function isGiven(id: unknown): boolean {
  return (id ?? '') !== '';
}

/** The names among `events` with their counts, the most common first. */
export function countNames(events: readonly EventLike[]): string {
  const groups = [...groupBy(events, ({ name }) => name)].sort((a, b) => b[1].length - a[1].length);
  return formatList(groups.map(([name, { length }]) => `${quote(name)} ×${formatCount(length)}`));
}

/** A value with its type where the type is easy to overlook, as in `"5" (string)`. */
export function showWithType(value: unknown): string {
  if (value === undefined) return 'nothing (undefined)';
  if (Array.isArray(value)) return `${show(value)} (${pluralize(value.length, 'item')})`;
  if (typeof value === 'object') return show(value);
  return `${show(value)} (${typeof value})`;
}

const MAX_LENGTH = 70;

/** The end of a user's path, as in `… → view ×3 → cart`. */
export function formatPath(path: readonly Located[]): string {
  const runs: { name: string; times: number }[] = [];
  for (const { event } of path) {
    const last = runs.at(-1);
    if (last?.name === event.name) last.times++;
    else runs.push({ name: event.name, times: 1 });
  }
  let text = '';
  for (const { name, times } of runs.reverse()) {
    const run = truncate(name, 40) + (times > 1 ? ` ×${formatCount(times)}` : '');
    if (text && text.length + run.length > MAX_LENGTH) return `… → ${text}`;
    text = text ? `${run} → ${text}` : run;
  }
  return text;
}
