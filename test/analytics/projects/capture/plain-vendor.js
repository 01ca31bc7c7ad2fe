// A server that answers as each vendor documents, and reads the names of events. It shares no code
// with Synode, so that it can be the control for what SDKs send under capture.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

const form = (text, key) => new URLSearchParams(text).get(key);
const fromBase64 = (text) => Buffer.from(text, 'base64').toString();
const json = (text) => JSON.parse(/^[[{]/.test(text) ? text : fromBase64(form(text, 'data')));
const list = (body) => [body.batch ?? body].flat();
const messages = (text) => list(json(text)).map(({ event, type }) => event ?? type);

const posthogProject = {
  supportedCompression: ['gzip', 'gzip-js'],
  hasFeatureFlags: false,
  autocapture_opt_out: false,
  autocaptureExceptions: false,
  captureDeadClicks: false,
  capturePerformance: false,
  analytics: { endpoint: '/i/v0/e/' },
  elementsChainAsString: true,
  defaultIdentifiedOnly: true,
  sessionRecording: false,
  heatmaps: false,
  // `surveys` is left out: with any value, the SDK loads a script.
  siteApps: [],
};

const segmentSource = {
  integrations: { 'Segment.io': { apiKey: 'key', unbundledIntegrations: [], retryQueue: true } },
  plan: { track: { __default: { enabled: true } }, identify: { __default: { enabled: true } } },
  enabledMiddleware: {},
  metrics: { sampleRate: 0.1 },
  remotePlugins: [],
};

const rudderSource = {
  source: { id: 's', name: 'Shop', workspaceId: 'w', enabled: true, config: {}, destinations: [] },
};

/** A path, its answer, and the names of the events in a body. */
const ROUTES = [
  [/^\/segment\/v1\/projects\/\w+\/settings$/, segmentSource],
  [/^\/segment\/v1\/m$/, { success: true }],
  [/^\/segment\/v1\/[tip]$/, { success: true }, messages],
  [/^\/rudderstack\/sourceConfig\/$/, rudderSource],
  [/^\/rudderstack\/v1\/\w+$/, 'OK', messages],
  [/^\/posthog\/array\/\w+\/config$/, posthogProject],
  [/^\/posthog\/flags\/$/, { flags: {}, errorsWhileComputingFlags: false, requestId: 'r' }],
  [/^\/posthog(\/i\/v0)?\/e\/$/, { status: 'Ok' }, messages],
  [/^\/amplitude\/config\/\w+$/, { configs: { analyticsSDK: { browserSDK: {} } } }],
  [
    /^\/amplitude\/2\/httpapi$/,
    { code: 200, events_ingested: 1, payload_size_bytes: 1, server_upload_time: 1 },
    (text) => json(text).events.map(({ event_type }) => event_type),
  ],
  [/^\/amplitudejs$/, 'success', (text) => json(form(text, 'e')).map((one) => one.event_type)],
  [/^\/mixpanel\/track\/$/, { status: 1, error: null }, messages],
  [
    /^\/mixpanel\/engage\/$/,
    { status: 1, error: null },
    (text) => list(json(text)).map((update) => ('$set' in update ? '$set' : '$set_once')),
  ],
  [
    /^\/snowplow\/com\.snowplowanalytics\.snowplow\/tp2$/,
    'ok',
    (text) =>
      json(text).data.map(({ e, ue_pr }) =>
        e === 'pv' ? 'page_view' : json(ue_pr).data.schema.split('/')[1],
      ),
  ],
];

/** Each SDK sends to a folder of its own name. `requests` have the `sdk` and the events' `names`. */
export async function startPlainVendor() {
  const requests = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const { href, pathname } = new URL(incoming.url, url);
    const body = await buffer(incoming).catch(() => Buffer.alloc(0));
    outgoing.setHeader('access-control-allow-origin', headers.origin ?? '*');
    outgoing.setHeader('access-control-allow-credentials', 'true');
    outgoing.setHeader(
      'access-control-allow-headers',
      headers['access-control-request-headers'] ?? '',
    );
    if (method === 'OPTIONS') return outgoing.end();

    const [, answer, namesIn] = ROUTES.find(([path]) => path.test(pathname)) ?? [];
    const text = (body[0] === 0x1f ? gunzipSync(body) : body).toString();
    const names = namesIn?.(text) ?? [];
    requests.push({ sdk: pathname.split('/')[1], url: href, method, body, names });
    if (answer === undefined) return outgoing.writeHead(404).end();
    outgoing.end(typeof answer === 'string' ? answer : JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, requests, close: () => server.close().closeAllConnections() };
}

/** Runs in a page that Synode does not capture. posthog-js sends nothing from an automated browser. */
export function hideAutomation() {
  const userAgent = navigator.userAgent.replace('HeadlessChrome', 'Chrome');
  const values = { webdriver: false, userAgent, userAgentData: undefined };
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(navigator, name, { value });
  }
}
