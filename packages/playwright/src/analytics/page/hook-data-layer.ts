import type { watchDataLayer } from '@synode/trackers/internal';
import type { RequestForwarder } from './protocol.ts';

interface Scheduler {
  postTask?: (task: () => void, options: { delay: number }) => unknown;
}

/** Forwards each entry that is added to `window[name]`. */
export function hookDataLayer(
  forwarder: RequestForwarder,
  name: string,
  watch: typeof watchDataLayer,
): void {
  const SYNC_MS = 100;

  function report(json: string): void {
    if (!forwarder.settings.layers.includes(name)) return;
    const layer = { name, documentId: forwarder.documentId, pageUrl: location.href };
    // The URL only gives the relay an origin that the page may send to.
    const url = location.origin.startsWith('http') ? location.origin : document.baseURI;
    void forwarder.forward({ layer, url, method: 'POST', headers: [], body: json });
  }

  const watcher = watch(name, report, { existing: true });
  const sync = (): void => {
    watcher.sync();
  };

  // A page can remove the hook, as with `delete`. `page.clock` stops timers, but not the scheduler.
  const scheduler = Reflect.get(window, 'scheduler') as Scheduler | undefined;
  const later = setTimeout.bind(window);
  (function poll(): void {
    sync();
    if (scheduler?.postTask) scheduler.postTask(poll, { delay: SYNC_MS });
    else later(poll, SYNC_MS);
  })();
  forwarder.onPagehide(sync);
}
