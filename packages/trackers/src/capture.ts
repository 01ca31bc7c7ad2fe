import { checkValue, isRecord, messageOf, rules, SynodeError } from '@synode/core/internal';
import type { CapturedEvent } from './captured-event.ts';
import { isNetworkTracker, type NetworkTracker, type Tracker } from './tracker.ts';
import { withCors } from './with-cors.ts';

/** What came of one request. */
export interface Receipt {
  /** The answer for the SDK, with CORS headers. After an error it is a 400, which none retries. */
  response: Response;
  /** The events that are new. */
  events: CapturedEvent[];
  /** The events that an earlier request already held. */
  resent: CapturedEvent[];
  error?: SynodeError;
}

const responseRule = rules.custom('a Response', (value) => isRecord(value) && 'bodyUsed' in value);

/** Stands in for the vendors of a list of trackers, for as long as a resend should count once. */
export class Capture {
  readonly trackers: readonly NetworkTracker[];
  readonly #seen = new Set<string>();

  constructor(trackers: readonly Tracker[]) {
    this.trackers = trackers.filter(isNetworkTracker);
  }

  /** The first tracker that answers the URL. */
  trackerFor(url: string | URL): NetworkTracker | undefined {
    return this.trackers.find((tracker) => tracker.matches(url));
  }

  /** Decodes and answers a request, which stays readable. Never rejects. */
  async receive(tracker: NetworkTracker, request: Request): Promise<Receipt> {
    const receipt: Receipt = { response: new Response(), events: [], resent: [] };
    try {
      if (request.method !== 'OPTIONS') {
        const decoded = await tracker.decode(request);
        for (const event of decoded) {
          (this.#isResent(event) ? receipt.resent : receipt.events).push(event);
        }
        receipt.response = await tracker.reply(request.clone());
        checkValue(`The ${tracker.vendor} tracker's reply`, receipt.response, responseRule);
      }
      return { ...receipt, response: withCors(request, receipt.response) };
    } catch (cause) {
      const error =
        cause instanceof SynodeError
          ? cause
          : new SynodeError(`The ${tracker.vendor} tracker's reply failed: ${messageOf(cause)}`, {
              cause,
            });
      const response = Response.json({ code: 400, error: error.message }, { status: 400 });
      return { ...receipt, response: withCors(request, response), error };
    }
  }

  #isResent({ vendor, id, name }: CapturedEvent): boolean {
    const key = JSON.stringify([vendor, id, name]);
    if (this.#seen.has(key)) return true;
    this.#seen.add(key);
    return false;
  }
}
