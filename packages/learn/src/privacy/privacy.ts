import { idText } from '@synode/core/internal/events';
import type { Trace } from '../log/read-log.ts';
import { isHidden, type KeyKind } from './keys.ts';
import { Pseudonyms } from './pseudonyms.ts';
import { isSensitiveText, isUrl, partsOf } from './urls.ts';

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

/** Whether a text may be kept, given that enough users had it under a key of that kind. */
export function mayKeep(text: string, kind: KeyKind, { ids }: Pick<Privacy, 'ids'>): boolean {
  if (text === '') return true;
  if (isHidden(kind) || kind === 'coordinate' || ids.has(text)) return false;
  if (kind === 'label' && !/^[a-z][a-z _-]*\d?$/i.test(text)) return false;
  // A version can look like an IP address.
  if (kind === 'version' && /^v?\d+(?:\.\d+)+$/.test(text)) return true;
  return (
    !isSensitiveText(text) && !(isUrl(text) && partsOf(text).some((part) => ids.has(part.text)))
  );
}
