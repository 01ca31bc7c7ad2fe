import { fieldOf } from '@synode/core/internal/validation';
import type { Finding, Scanner } from '@synode/core/internal/personal-data';
import { groupFailures } from '../../messages/failure-groups.ts';
import { quote, type Row, truncate } from '../../messages/format.ts';
import type { Leak } from './find-leaks.ts';
import { mask, maskText } from './masking.ts';

const KINDS: Record<Exclude<Finding['kind'], 'value'>, string> = {
  email: 'an e-mail address',
  phone: 'a phone number',
  card: 'a card number',
  token: 'a bearer token',
  unreadable: 'compressed or binary data',
};

/** The leaks, grouped by what and where they are. Names, keys and URLs may hold a leak too. */
export function describeLeaks(leaks: readonly Leak[], scanner: Scanner): string[][] {
  // A bare number is known by its field, and would not be recognised in a name or a key.
  const found = new Set(leaks.map(({ text }) => text));
  const masked = new Map<string, string>();
  function hide(text: string): string {
    const result =
      masked.get(text) ??
      maskText(text, scanner).replace(/[\w.~+-]{7,}/g, (it) => (found.has(it) ? mask(it) : it));
    masked.set(text, result);
    return result;
  }

  const failures = leaks.map((leak) => {
    const { kind, valueIndex = 0, text, isKey, encodings } = leak;
    const path = leak.path.map((key) => (typeof key === 'string' ? hide(key) : key));
    const field = truncate(fieldOf(path));
    const owner = leak.located
      ? quote(hide(leak.located.event.name))
      : `a request to ${hide(leak.request.vendor)}`;
    const what = kind === 'value' ? `values[${valueIndex}]` : KINDS[kind];
    return {
      title: `${owner} has ${what} in ${isKey ? 'the key ' : ''}${field.replace(/\[\d+]/g, '[]')}`,
      details: (): Row[] => [
        leak.located
          ? ['event', `events[${leak.located.index}] ${owner}`]
          : ['request', truncate(hide(leak.request.url.replace(/[?#].*/s, '')))],
        ['field', field],
        ['value', kind === 'unreadable' ? undefined : mask(text)],
        ['encoding', encodings.length > 0 ? truncate(encodings.join(', then ')) : undefined],
      ],
    };
  });
  return groupFailures(failures, 'place');
}
