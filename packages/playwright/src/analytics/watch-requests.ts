import type { BrowserContext, Request } from '@playwright/test';
import { hasLoadedPage } from './has-loaded-page.ts';
import type { Inbox } from './inbox.ts';
import type { Recorder } from './recorder.ts';

const CARRIERS = new Set(['fetch', 'xhr', 'ping', 'beacon', 'other']);

/** Notes what could explain why a context gave no events. Gives a function that stops it. */
export function watchRequests(
  context: BrowserContext,
  recorder: Recorder,
  inbox: Inbox,
): () => void {
  function note(request: Request): void {
    const url = request.url();
    const type = request.resourceType();
    const isPixel = type === 'image' && url.includes('?');
    if (url.startsWith('http') && !inbox.isRelayed(url) && (CARRIERS.has(type) || isPixel)) {
      recorder.seen.push({ method: request.method(), url });
    }
  }
  recorder.startedLate ||= hasLoadedPage(context);
  context.on('request', note);
  return () => void context.off('request', note);
}
