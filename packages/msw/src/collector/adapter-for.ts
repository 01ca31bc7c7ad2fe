import { HttpAdapter, type HttpAdapterOptions } from '@synode/adapter-http';
import { checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';

/** An `HttpAdapter` for a collector's URL. No server needs time to recover, so it retries soon. */
export function adapterFor(
  collectorUrl: string | undefined,
  options: Partial<HttpAdapterOptions> = {},
): HttpAdapter {
  checkValue('collector.adapter: options', options, rules.object);
  const { url = addressOf(collectorUrl), retryDelay = options.maxRetries === 0 ? undefined : 10 } =
    options;
  return new HttpAdapter({ ...options, url, retryDelay });
}

function addressOf(url: string | undefined): URL {
  // msw too reads a relative URL against the page's.
  const base = (globalThis as { location?: Location }).location?.href;
  if (url !== undefined && !url.includes('*') && URL.canParse(url, base)) return new URL(url, base);
  throw new SynodeError(
    `collector.adapter: the collector has no ${url ? 'absolute ' : ''}url to send to. ` +
      "Give it one, or pass one here: collector.adapter({ url: 'http://localhost/ingest' }).",
  );
}
