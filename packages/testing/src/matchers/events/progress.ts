import { matches, type EventPattern } from './event-pattern.ts';
import type { Located } from './located.ts';

/** The events with which one user goes through `patterns` in order, as far as they get. */
export function progress(path: readonly Located[], patterns: readonly EventPattern[]): Located[] {
  const reached: Located[] = [];
  for (const located of path) {
    const next = patterns[reached.length];
    if (!next) break;
    if (matches(located.event, next)) reached.push(located);
  }
  return reached;
}
