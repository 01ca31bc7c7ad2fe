import { messageOf, SynodeError } from '@synode/core/internal';
import type { UncheckedEvent } from './captured-event.ts';
import { toCapturedEvent } from './to-captured-event.ts';
import { asTracker, type NetworkTracker } from './tracker.ts';

interface Parts extends Pick<NetworkTracker, 'vendor' | 'flushDelay' | 'reply'> {
  matches: RegExp | ((url: URL) => boolean);
  decode: (request: Request) => Promise<UncheckedEvent[]>;
}

/** What the vendors' trackers and users' own share: checked events, and one form of error. */
export function networkTracker({ matches, decode, ...parts }: Parts): NetworkTracker {
  const test =
    typeof matches === 'function' ? matches : (url: URL) => url.href.search(matches) >= 0;
  return asTracker<NetworkTracker>({
    ...parts,
    pattern: typeof matches === 'function' ? undefined : matches,
    matches: (url) => URL.canParse(url) && test(new URL(url)),
    async decode(request) {
      if (request.method === 'OPTIONS') return [];
      try {
        return (await decode(request)).map((event) => toCapturedEvent(parts.vendor, event));
      } catch (cause) {
        const { origin, pathname } = new URL(request.url);
        throw new SynodeError(
          `The ${parts.vendor} tracker could not decode ${request.method} ${origin}${pathname}: ` +
            `${messageOf(cause).replace(/\.?$/, '.')} ` +
            'Check what the app sends there, and that the URL belongs to this tracker.',
          { cause },
        );
      }
    },
  });
}
