import * as trackers from '../src/index.ts';
import recorded from './samples.json';

/** The real SDKs' requests, as scripts/record-samples.js recorded them. */
export const samples = recorded.map((sample) => ({
  ...sample,
  tracker: trackers[sample.vendor]({ hosts: ['127.0.0.1'] }),
  requests: sample.requests.map((request) => ({
    ...request,
    body: Buffer.from(request.base64, 'base64'),
  })),
}));

export const toRequest = ({ url, method, headers, body }) =>
  new Request(url, { method, headers, body: method === 'GET' ? null : body });

/** A POST of text or bytes as they are, or of anything else as JSON. */
export function post(url, body, headers = {}) {
  const isRaw = typeof body === 'string' || ArrayBuffer.isView(body);
  return new Request(url, { method: 'POST', headers, body: isRaw ? body : JSON.stringify(body) });
}

export const get = (url) => new Request(url);

export const base64 = (value) => Buffer.from(JSON.stringify(value)).toString('base64');

/** Each vendor's usual endpoint, and its body for a list of records. */
const ENDPOINTS = {
  segment: ['https://api.segment.io/v1/batch', 'batch'],
  rudderstack: ['https://shop.dataplane.rudderstack.com/v1/batch', 'batch'],
  posthog: ['https://us.i.posthog.com/batch/', 'batch'],
  amplitude: ['https://api2.amplitude.com/2/httpapi', 'events'],
  mixpanel: ['https://api.mixpanel.com/track'],
  snowplow: ['https://shop.test/com.snowplowanalytics.snowplow/tp2', 'data'],
  ga4: ['https://www.google-analytics.com/mp/collect', 'events'],
};

/** A request with a batch of records, and the fields that it gives once for all of them. */
export function batchFor(vendor, records, shared = {}) {
  const [url, key] = ENDPOINTS[vendor];
  return post(url, key ? { ...shared, [key]: records } : records);
}

export const decodeBatch = (vendor, records, shared) =>
  trackers[vendor]().decode(batchFor(vendor, records, shared));
