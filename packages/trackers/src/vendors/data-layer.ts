import { checkOptions, isRecord, messageOf, rules, SynodeError } from '@synode/core/internal';
import type { UncheckedEvent } from '../captured-event.ts';
import { toCapturedEvent } from '../to-captured-event.ts';
import { asTracker, type DataLayerTracker } from '../tracker.ts';
import { fieldsOf, separate } from '../wire/fields.ts';

const VENDOR = 'dataLayer';
const DIRECTIVES =
  /^(?:gtm\.|(?:eventCallback|eventTimeout|event_callback|event_timeout|send_to)$)/;

/** The options of `dataLayer`. */
export interface DataLayerOptions {
  /** The array's name on `window`. Default: `'dataLayer'`. */
  name?: string;
}

function toEvent(name: unknown, fields: unknown): UncheckedEvent {
  const { payload, added } = separate(fieldsOf(fields, 'the parameters'), (key) =>
    DIRECTIVES.test(key),
  );
  const isAutomatic = typeof name === 'string' && name.startsWith('gtm.');
  const kind = name === 'page_view' ? 'page' : isAutomatic ? 'other' : 'track';
  return { name, kind, payload, context: added };
}

/** An entry that only sets state, such as `{ ecommerce: null }` or `gtag('config')`, is no event. */
function eventsIn(entry: unknown): UncheckedEvent[] {
  if (Array.isArray(entry)) return entry[0] === 'event' ? [toEvent(entry[1], entry[2])] : [];
  if (!isRecord(entry) || !('event' in entry)) return [];
  const { event, ...fields } = entry;
  return [toEvent(event, fields)];
}

/** Captures what a page pushes for Google Tag Manager, and its `gtag('event', …)` calls. */
export function dataLayer(options: DataLayerOptions = {}): DataLayerTracker {
  checkOptions(VENDOR, options, { name: rules.text });
  const global = options.name ?? VENDOR;
  return asTracker<DataLayerTracker>({
    vendor: VENDOR,
    global,
    decodeEntry(entry) {
      try {
        return eventsIn(entry).map((event) => toCapturedEvent(VENDOR, event));
      } catch (cause) {
        throw new SynodeError(`Could not decode a push to window.${global}: ${messageOf(cause)}`, {
          cause,
        });
      }
    },
  });
}
