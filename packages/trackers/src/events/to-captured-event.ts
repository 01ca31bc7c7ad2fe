import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { readEvent, readId } from '@synode/core/internal/events';
import { withoutQuery } from '../wire/address.ts';
import { separate } from '../wire/fields.ts';
import type { CapturedEvent, DecodedEvent, PageInfo, UncheckedEvent } from './captured-event.ts';

/** The fields that are `anything` are checked by `readEvent`. */
const SHAPE = {
  name: rules.anything,
  payload: rules.anything,
  id: rules.anything,
  kind: rules.oneOf('track', 'page', 'identify', 'other'),
  userId: rules.anything,
  anonymousId: rules.anything,
  sessionId: rules.anything,
  timestamp: rules.anything,
  page: rules.anything,
  context: rules.object,
  // So that a decoder can pass on another tracker's events.
  vendor: rules.anything,
};

const PAGE = {
  url: rules.anything,
  path: rules.anything,
  title: rules.anything,
  referrer: rules.anything,
};

/** Checks what a decoder found, and fills in what it did not. */
export function toCapturedEvent(vendor: string, found: UncheckedEvent): CapturedEvent {
  checkValue('an event', found, rules.object);
  checkValue("an event's name", found.name, rules.text);
  const subject = `event ${JSON.stringify(found.name)}`;
  checkOptions(subject, found, SHAPE);
  const { id, name, userId, sessionId, timestamp, payload } = readEvent(found, subject);
  const { kind = 'track', context = {} } = found as DecodedEvent;
  const anonymousId = readId(found.anonymousId, `the anonymousId of ${subject}`) || undefined;
  checkOptions(`the page of ${subject}`, found.page ?? {}, PAGE);
  const page = toPageInfo(found.page ?? {});
  return {
    ...{ id, name, userId: userId || (anonymousId ?? ''), sessionId, timestamp, payload },
    ...{ vendor, kind, anonymousId, ...(page && { page }), context },
  };
}

/** Apps can overwrite these fields with anything, and what is not text says nothing of a page. */
export function toPageInfo(found: unknown): PageInfo | undefined {
  const { url, path = pathOf(url), title, referrer } = found as Record<keyof PageInfo, unknown>;
  const { added: page } = separate(
    { url, path, title, referrer },
    (_, value) => typeof value === 'string',
  );
  return Object.keys(page).length > 0 ? page : undefined;
}

function pathOf(url: unknown): string | undefined {
  if (typeof url !== 'string') return undefined;
  if (URL.canParse(url)) return new URL(url).pathname;
  return url.startsWith('/') ? withoutQuery(url) : undefined;
}
