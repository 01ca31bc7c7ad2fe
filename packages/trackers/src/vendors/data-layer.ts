import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { isRecord, show } from '@synode/core/internal/utils';
import type { CapturedEvent, PageInfo, UncheckedEvent } from '../events/captured-event.ts';
import { mapEvents, type MapOption } from '../events/map-events.ts';
import { toCapturedEvent } from '../events/to-captured-event.ts';
import type { DataLayerReport } from '../page/watch-data-layer.ts';
import { asTracker, type DataLayerTracker } from '../tracker/tracker.ts';
import { withoutQuery } from '../wire/address.ts';
import { type Fields, separate } from '../wire/fields.ts';

const VENDOR = 'dataLayer';
const DIRECTIVES =
  /^(?:gtm\.|(?:eventCallback|eventTimeout|event_callback|event_timeout|send_to)$)/;
const GTAG_COMMANDS = new Set<unknown>(['config', 'consent', 'event', 'get', 'js', 'set']);
// Registered, because the ESM and CommonJS builds may both be loaded.
const MAP = Symbol.for('synode.tracker.map');

/** The options of `dataLayer`. */
export interface DataLayerOptions extends MapOption {
  /** The array's name on `window`. Default: `'dataLayer'`. */
  name?: string;
}

/** One call of `gtag('consent', command, settings)`. */
export interface ConsentCommand {
  command: 'default' | 'update';
  /** As the app passed them, such as `{ analytics_storage: 'denied' }`. */
  settings: Record<string, unknown>;
}

/** What one entry of a data layer holds. */
export interface DataLayerEntry {
  events: CapturedEvent[];
  consent: ConsentCommand[];
  /** The entry as JSON. */
  body: string;
  /** Why Google's script would ignore an entry that was probably meant as an event or a command. */
  mistake?: string;
}

/** An entry as Google's script understands it. */
interface ParsedEntry {
  event?: { name: string; fields: Fields; isGtag: boolean };
  /** Parameters that apply to the later events of the document. */
  settings?: Fields;
  consent?: ConsentCommand;
  mistake?: string;
}

/**
 * Captures what a page pushes for Google Tag Manager, and its `gtag('event', …)` calls.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { dataLayer } from '@synode/trackers';
 *
 * // For `window.shopLayer`. The default is `window.dataLayer`.
 * test.use({ trackers: [dataLayer({ name: 'shopLayer' })] });
 * ```
 */
export function dataLayer(options: DataLayerOptions = {}): DataLayerTracker {
  checkOptions(VENDOR, options, { name: rules.text, map: rules.function });
  const { name: global = VENDOR, map } = options;
  const tracker = asTracker<DataLayerTracker>({
    vendor: VENDOR,
    global,
    decodeEntry(entry) {
      const isArguments = Object.prototype.toString.call(entry) === '[object Arguments]';
      return mapEvents(eventsOf(interpret(entry, isArguments, global), {}, {}), map);
    },
  });
  return Object.assign(tracker, { [MAP]: map });
}

/** Reads what `watchDataLayer` reports from one document, and remembers its `gtag` settings. */
export class DataLayerReader {
  readonly #tracker: DataLayerTracker & { [MAP]?: MapOption['map'] };
  #settings: Fields = {};

  constructor(tracker: DataLayerTracker) {
    this.#tracker = tracker;
  }

  /** Throws only if the tracker's `map` fails. */
  read(json: string): DataLayerEntry {
    const { entry, isArguments, page } = JSON.parse(json) as DataLayerReport;
    // Before `map`, which may change the entry's objects in place.
    const body = JSON.stringify(entry);
    const parsed = interpret(entry, isArguments, this.#tracker.global);
    const { settings, consent, mistake } = parsed;
    if (settings) this.#settings = { ...this.#settings, ...settings };
    return {
      events: mapEvents(eventsOf(parsed, this.#settings, page), this.#tracker[MAP]),
      consent: consent ? [consent] : [],
      body,
      ...(mistake && { mistake }),
    };
  }
}

function interpret(entry: unknown, isArguments: boolean, global: string): ParsedEntry {
  if (isArguments) return interpretCommand(Array.from(entry as ArrayLike<unknown>));
  if (Array.isArray(entry)) return { mistake: arrayMistake(entry, global) };
  if (!isRecord(entry)) return {};
  const { event: name, ...fields } = entry;
  if (isName(name)) return { event: { name, fields, isGtag: false } };
  // Apps push `{ event: null }` to clear Tag Manager's variable.
  if (!name) return {};
  return {
    mistake: `A push to ${global} is not an event: its \`event\` is ${show(name)}, not text.`,
  };
}

function interpretCommand([command, first, second]: unknown[]): ParsedEntry {
  const fields = isRecord(second) ? second : {};
  switch (command) {
    case 'event':
      if (isName(first)) return { event: { name: first, fields, isGtag: true } };
      return { mistake: `A gtag('event') call is not an event: its name is ${show(first)}.` };
    case 'config':
      return { settings: fields };
    case 'set':
      return { settings: isRecord(first) ? first : isName(first) ? { [first]: second } : {} };
    case 'consent':
      if ((first === 'default' || first === 'update') && isRecord(second)) {
        return { consent: { command: first, settings: second } };
      }
      return {
        mistake:
          `gtag('consent', ${show(first)}, ${show(second)}) sets no consent: ` +
          "it takes 'default' or 'update', and an object.",
      };
    default:
      return {};
  }
}

function arrayMistake([first, second]: unknown[], global: string): string | undefined {
  if (isRecord(first) && isName(first.event)) {
    return (
      `${show(first.event)} was pushed to ${global} inside an array, which Tag Manager ignores. ` +
      'Push the object itself.'
    );
  }
  if (!GTAG_COMMANDS.has(first)) return undefined;
  const call = [first, second].filter(isName).map((one) => show(one));
  return (
    `gtag(${call.join(', ')}) pushed a plain array to ${global}, which Google's script ignores. ` +
    `Push \`arguments\`: function gtag() { ${global}.push(arguments); }`
  );
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function eventsOf({ event }: ParsedEntry, settings: Fields, document: PageInfo): CapturedEvent[] {
  if (!event) return [];
  const { name, fields, isGtag } = event;
  const { payload, added } = separate(fields, (key) => DIRECTIVES.test(key));
  const parameters = { ...settings, ...fields };
  // What an object's `user_id` means is up to the tags in Tag Manager.
  const { user_id: userId } = isGtag ? parameters : settings;
  const found: UncheckedEvent = {
    name,
    kind: name === 'page_view' ? 'page' : name.startsWith('gtm.') ? 'other' : 'track',
    payload,
    context: added,
    userId: typeof userId === 'string' || Number.isFinite(userId) ? userId : undefined,
    page: pageOf(parameters, document),
  };
  return [toCapturedEvent(VENDOR, found)];
}

function pageOf(parameters: Fields, document: PageInfo): PageInfo {
  const text = (key: string): string | undefined => {
    const value = parameters[key];
    return typeof value === 'string' ? value : undefined;
  };
  const path = text('page_path');
  return {
    url: text('page_location') ?? document.url,
    path: path && withoutQuery(path),
    title: text('page_title') ?? document.title,
    referrer: text('page_referrer') ?? document.referrer,
  };
}
