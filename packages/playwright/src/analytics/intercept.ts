import type { BrowserContext } from '@playwright/test';
import { isNetworkTracker } from '@synode/trackers/internal';
import { startCdpTransport } from './cdp-transport.ts';
import { Inbox } from './inbox.ts';
import { pageScript } from './page/page-script.ts';
import type { Answer, Stamp } from './page/protocol.ts';
import type { Recorder } from './recorder.ts';
import { startRouteTransport } from './route-transport.ts';

let stopPrevious: (() => Promise<unknown>) | undefined;

/**
 * Sends the context's analytics traffic to `recorder`. That outlasts the test, because pages go on
 * sending until they close. It ends with the context or, where that is reused, at the next call.
 */
export async function intercept(
  context: BrowserContext,
  recorder: Recorder,
  mayUseCdp: boolean,
): Promise<void> {
  const inbox = new Inbox(recorder);
  const browser = context.browser();
  const transport =
    mayUseCdp && browser?.browserType().name() === 'chromium'
      ? await startCdpTransport(browser, context, inbox)
      : await startRouteTransport(context, inbox);

  const binding = await context.exposeBinding(
    inbox.token,
    async (_, stamp: Stamp, body: string | Uint8Array): Promise<Answer> => {
      const response = await inbox.fromPage(stamp, Buffer.from(body));
      const { status, headers } = response;
      return { status, headers: [...headers], text: await response.text() };
    },
  );

  const { trackers } = recorder;
  const source = pageScript({
    token: inbox.token,
    relayUrl: transport.relayUrl,
    patterns: trackers
      .filter(isNetworkTracker)
      .flatMap(({ pattern }) =>
        pattern ? [{ source: pattern.source, flags: pattern.flags }] : [],
      ),
    layers: trackers.flatMap((tracker) => (isNetworkTracker(tracker) ? [] : [tracker.global])),
  });
  const script = await context.addInitScript(source);
  const frames = context.pages().flatMap((page) => page.frames());
  // A frame that navigates meanwhile gets the init script instead.
  await Promise.allSettled(frames.map((frame) => frame.evaluate(source)));

  await stopPrevious?.();
  const stop = (): Promise<unknown> => {
    if (stopPrevious === stop) stopPrevious = undefined;
    context.off('close', onClose);
    return Promise.allSettled([transport.stop(), binding.dispose(), script.dispose()]);
  };
  const onClose = (): void => void stop();
  context.on('close', onClose);
  stopPrevious = stop;
}
