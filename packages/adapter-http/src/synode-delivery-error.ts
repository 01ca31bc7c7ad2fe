import type { Event } from '@synode/core';
import { brand, SynodeError } from '@synode/core/internal/diagnostics';

/**
 * Events that an `HttpAdapter` could not deliver. Its message holds no credentials.
 *
 * @example
 * ```ts
 * import { SynodeDeliveryError } from '@synode/adapter-http';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { startCollector } from '@synode/msw/node';
 *
 * const collector = startCollector({ url: 'http://localhost/ingest' });
 * collector.fail({ status: 400 });
 * try {
 *   await generate(shop.journeys, { adapter: collector.adapter() });
 * } catch (error) {
 *   if (!(error instanceof SynodeDeliveryError)) throw error;
 *   console.log(error.status, error.undelivered.length); // 400 1
 * } finally {
 *   collector.close();
 * }
 * ```
 */
export class SynodeDeliveryError<E extends Event = Event> extends SynodeError {
  static {
    brand(this, 'SynodeDeliveryError');
  }

  /** The status of the last attempt at the first batch that failed, if it got a response. */
  readonly status: number | undefined;
  /** Every event written and not acknowledged, in the order written. */
  declare readonly undelivered: E[];
  /** The start of that response's body. */
  declare readonly responseBody: string | undefined;

  constructor(
    message: string,
    details: { undelivered: E[]; status?: number; responseBody?: string; cause?: unknown },
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.status = details.status;
    // Kept out of logs: the one can be long, and the other can echo a credential.
    Object.defineProperties(this, {
      undelivered: { value: details.undelivered },
      responseBody: { value: details.responseBody },
    });
  }
}
