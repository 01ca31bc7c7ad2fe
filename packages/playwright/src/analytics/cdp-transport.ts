import type { Browser } from '@playwright/test';
import { frameOwnership } from './frame-ownership.ts';
import { hasLoadedPage } from './hook-pages.ts';
import type { RequestReceiver } from './request-receiver.ts';
import type { Transport } from './transport.ts';

/** Documents, scripts, styles and fonts carry no events, and are not held up. */
const RESOURCE_TYPES = ['XHR', 'Fetch', 'Ping', 'Image', 'Other'] as const;

/**
 * Intercepts in the browser process, behind the test's own routes. Unlike a route, that goes on
 * working while a page unloads and after it has closed.
 */
export async function startCdpTransport(
  browser: Browser,
  receiver: RequestReceiver,
): Promise<Transport> {
  const session = await browser.newBrowserCDPSession();
  const { claim, owns, pagesGone } = await frameOwnership(session);

  session.on('Fetch.requestPaused', ({ requestId, frameId, request }) => {
    const { url, method, headers, postDataEntries = [] } = request;
    const answer = async (): Promise<unknown> => {
      const isOurs = receiver.isRelayed(url) || (receiver.isTracked(url) && (await owns(frameId)));
      if (!isOurs) return session.send('Fetch.continueRequest', { requestId });

      const body = Buffer.concat(
        postDataEntries.map(({ bytes = '' }) => Buffer.from(bytes, 'base64')),
      );
      const response = await receiver.fromNetwork({
        url,
        method,
        headers: Object.entries(headers),
        body,
      });
      return session.send('Fetch.fulfillRequest', {
        requestId,
        responseCode: response.status,
        responseHeaders: [...response.headers].map(([name, value]) => ({ name, value })),
        body: Buffer.from(await response.arrayBuffer()).toString('base64'),
      });
    };
    // The page may have cancelled the request meanwhile.
    answer().catch(() => undefined);
  });
  await session.send('Fetch.enable', {
    patterns: RESOURCE_TYPES.map((resourceType) => ({ resourceType })),
  });

  return {
    async attach(context) {
      claim(context);
      if (!hasLoadedPage(context)) return;
      // A loaded document is intercepted only when its loaders are rebuilt, as for a route.
      const nothing = (): boolean => false;
      await context.route(nothing, () => undefined);
      await context.unroute(nothing);
    },
    pagesGone,
    stop: () => session.detach().catch(() => undefined),
  };
}
