import { idText } from '@synode/core/internal/events';
import type { Trace } from '../log/read-log.ts';
import { Pseudonyms } from './pseudonyms.ts';

/** What decides whether a value of one log is kept, and what replaces it. */
export interface Privacy {
  readonly minUsers: number;
  /** The log's ids of users and groups, which may be plain words such as "acme". */
  readonly ids: ReadonlySet<string>;
  readonly pseudonyms: Pseudonyms;
}

export function privacyOf(traces: readonly Trace[], minUsers: number): Privacy {
  const ids = new Set<string>();
  for (const trace of traces) {
    for (const { event } of [trace[0], trace.at(-1) ?? trace[0]]) {
      for (const id of [event.userId, event.groupId]) {
        const text = idText(id) ?? '';
        // Any other is too likely to equal a category by chance.
        if (text.length > 2 && /\D/.test(text)) ids.add(text);
      }
    }
  }
  return { minUsers, ids, pseudonyms: new Pseudonyms() };
}
