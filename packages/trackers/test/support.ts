import * as trackers from '../src/index.ts';
import recorded from './samples.json';

/** The real SDKs' requests, as test/analytics/record-samples.js recorded them. */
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
