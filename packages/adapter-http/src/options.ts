import type { Event } from '@synode/core';
import {
  checkOptions,
  rules,
  SynodeError,
  warn,
  warnIgnored,
} from '@synode/core/internal/diagnostics';
import { LONGEST_TIMER } from '@synode/core/internal/utils';
import { type Endpoint, resolveEndpoint } from './endpoint.ts';

/** What `new HttpAdapter` takes. Times are in milliseconds. */
export interface HttpAdapterOptions<E extends Event = Event> {
  /** An absolute `http:` or `https:` URL. A user and password in it are sent as Basic auth. */
  url: string | URL;
  /** Default: `'POST'`. */
  method?: 'POST' | 'PUT';
  /** Sent with every request. */
  headers?: Record<string, string> | Headers;
  /** The most events in one request. Default: 1. */
  batchSize?: number;
  /** How long an event waits for its batch to fill. Default: 5000. */
  flushInterval?: number;
  /**
   * Further attempts after a 5xx, 429 or 408, a 413 with `Retry-After`, a network error or a
   * time-out. Default: 3.
   */
  maxRetries?: number;
  /** The wait before the first retry. It is jittered, and doubles each time. Default: 500. */
  retryDelay?: number;
  /** The longest wait before a retry, also when `Retry-After` asks for more. Default: 30000. */
  maxRetryDelay?: number;
  /** How long one attempt may take. Default: 10000. */
  timeout?: number;
  /** Requests in flight at once. Above 1, batches can arrive out of order. Default: 1. */
  concurrency?: number;
  /** Compresses each body. Default: `false`. */
  gzip?: boolean;
  /**
   * Makes a batch's body in place of `{ events }`, and may be async. Text, bytes, a `Blob`,
   * `FormData` and `URLSearchParams` are sent as they are, and anything else as JSON.
   */
  transform?: (events: E[]) => unknown;
}

type Tuning = Required<Omit<HttpAdapterOptions, 'url' | 'headers' | 'transform'>>;

/** The options, checked and with their defaults. */
export type Settings = Endpoint & Tuning;

const SHAPE = {
  // These two can hold credentials, and a failed rule prints the value.
  url: rules.required(rules.custom('the URL of the endpoint', () => true)),
  headers: rules.anything,
  method: rules.oneOf('POST', 'PUT'),
  batchSize: rules.integer(1),
  flushInterval: rules.number(0, LONGEST_TIMER),
  maxRetries: rules.integer(0),
  retryDelay: rules.number(0, LONGEST_TIMER),
  maxRetryDelay: rules.number(0, LONGEST_TIMER),
  timeout: rules.number(1, LONGEST_TIMER),
  concurrency: rules.integer(1),
  gzip: rules.boolean,
  transform: rules.function,
};

const NO_RETRIES = 'with maxRetries: 0. Raise that, or remove it.';

export function resolveOptions(options: Omit<HttpAdapterOptions, 'transform'>): Settings {
  if (typeof options === 'string' || Array.isArray(options)) {
    const got = typeof options === 'string' ? 'a string' : 'an array';
    throw new SynodeError(`HttpAdapter: expected an object, but got ${got}. Pass { url }.`);
  }
  checkOptions('HttpAdapter', options, SHAPE);
  const settings: Settings = {
    ...resolveEndpoint(options.url, options.headers),
    method: options.method ?? 'POST',
    batchSize: options.batchSize ?? 1,
    flushInterval: options.flushInterval ?? 5000,
    maxRetries: options.maxRetries ?? 3,
    retryDelay: options.retryDelay ?? 500,
    maxRetryDelay: options.maxRetryDelay ?? 30_000,
    timeout: options.timeout ?? 10_000,
    concurrency: options.concurrency ?? 1,
    gzip: options.gzip ?? false,
  };
  warnIgnored('HttpAdapter', options, [
    [
      'flushInterval',
      settings.batchSize === 1,
      'with a batchSize of 1, since each event is sent at once. Raise batchSize, or remove it.',
    ],
    ['retryDelay', settings.maxRetries === 0, NO_RETRIES],
    ['maxRetryDelay', settings.maxRetries === 0, NO_RETRIES],
  ]);
  if (settings.gzip && (settings.headers.get('content-encoding') ?? 'gzip') !== 'gzip') {
    warn(
      'HttpAdapter: the header Content-Encoding is ignored with gzip: true. Remove one of them.',
    );
  }
  return settings;
}
