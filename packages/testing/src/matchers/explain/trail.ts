import { grouped } from '@synode/core/internal';
import type { Located } from '../events/located.ts';
import { clip } from './words.ts';

const MAX_LENGTH = 70;

/** The end of a user's path, as in `… → view ×3 → cart`. */
export function trail(path: readonly Located[]): string {
  const runs: { name: string; times: number }[] = [];
  for (const { event } of path) {
    const last = runs.at(-1);
    if (last?.name === event.name) last.times++;
    else runs.push({ name: event.name, times: 1 });
  }
  let text = '';
  for (const { name, times } of runs.reverse()) {
    const run = clip(name, 40) + (times > 1 ? ` ×${grouped(times)}` : '');
    if (text && text.length + run.length > MAX_LENGTH) return `… → ${text}`;
    text = text ? `${run} → ${text}` : run;
  }
  return text;
}
