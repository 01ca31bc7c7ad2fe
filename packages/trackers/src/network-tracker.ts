import { messageOf, SynodeError } from '@synode/core/internal';
import type { CapturedEvent, UncheckedEvent } from './captured-event.ts';
import { mapEvents, type MapOption } from './map-events.ts';
import { toCapturedEvent } from './to-captured-event.ts';
import { asTracker, withProtocol, type NetworkTracker, type Protocol } from './tracker.ts';

interface Parts
  extends Pick<NetworkTracker, 'vendor' | 'flushDelay' | 'reply'>, Partial<Protocol>, MapOption {
  matches: RegExp | ((url: URL) => boolean);
  decode: (request: Request) => Promise<UncheckedEvent[]>;
}

/** What the vendors' trackers and users' own share: checked events, and one form of error. */
export function networkTracker(parts: Parts): NetworkTracker {
  const { vendor, flushDelay, reply, matches, map } = parts;
  const test =
    typeof matches === 'function' ? matches : (url: URL) => url.href.search(matches) >= 0;

  async function decode(request: Request): Promise<CapturedEvent[]> {
    try {
      return (await parts.decode(request)).map((event) => toCapturedEvent(vendor, event));
    } catch (cause) {
      const { origin, pathname } = new URL(request.url);
      throw new SynodeError(
        `The ${vendor} tracker could not decode ${request.method} ${origin}${pathname}: ` +
          `${messageOf(cause).replace(/\.?$/, '.')} ` +
          'Check what the app sends there, and that the URL belongs to this tracker.',
        { cause },
      );
    }
  }

  const tracker = asTracker<NetworkTracker>({
    vendor,
    flushDelay,
    reply,
    pattern: typeof matches === 'function' ? undefined : matches,
    matches: (url) => URL.canParse(url) && test(new URL(url)),
    decode: async (request) =>
      request.method === 'OPTIONS' ? [] : mapEvents(await decode(request), map),
  });
  return withProtocol(tracker, {
    purposeOf: (request) =>
      request.method === 'OPTIONS' ? 'other' : (parts.purposeOf?.(request) ?? 'events'),
    identityOf: parts.identityOf ?? (({ id, name }) => JSON.stringify([id, name])),
    sequencesOf: parts.sequencesOf ?? ((batches) => [batches.flat()]),
  });
}
