import type { Answer, Binding, Label, Outbox, PageSettings, Parcel, Stamp } from './protocol.ts';

/**
 * While a page unloads, bindings are dead and the browser drops requests that need a preflight. Only
 * a plain beacon gets out. So from then on, and for whatever is still unanswered, one is relayed.
 */
export function openOutbox(settings: PageSettings): Outbox {
  /** Of the 64 KB that an unloading page may send. The rest is for the app's last requests. */
  const MAX_RELAYED_ENTRIES_LENGTH = 16 * 1024;
  const sendBeacon = navigator.sendBeacon.bind(navigator);
  const documentId = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const unanswered = new Map<Stamp, Parcel['body']>();
  const pagehideTasks: (() => void)[] = [];
  let count = 0;
  let isPastPagehide = false;
  let isLeaving = false;
  let muted: PageSettings | undefined;
  const isMuted = (): boolean => muted === outbox.settings;

  const stampOf = (label: Label, isCopy: boolean): Stamp => ({
    ...label,
    id: `${documentId}-${++count}`,
    isCopy,
  });

  function relay(stamp: Stamp, body: Parcel['body']): void {
    // With CDP the beacon goes to the request's own URL, which the page's security policy allows.
    const url = new URL(outbox.settings.relayUrl ?? stamp.url);
    url.search = `${outbox.settings.token}=${encodeURIComponent(JSON.stringify(stamp))}`;
    // A Blob's type could call for a preflight.
    if (url.protocol.startsWith('http'))
      sendBeacon(url, body instanceof Blob ? body.slice() : body);
  }

  function relayUnanswered(): void {
    // The binding has most likely delivered the earlier entries of a data layer.
    let length = 0;
    for (const [stamp, body] of [...unanswered].reverse()) {
      if (!stamp.layer || typeof body !== 'string') continue;
      length += body.length;
      if (length > MAX_RELAYED_ENTRIES_LENGTH) unanswered.delete(stamp);
    }
    for (const [stamp, body] of unanswered) relay(stamp, body);
    unanswered.clear();
  }

  async function ask(stamp: Stamp, body: Parcel['body']): Promise<Answer> {
    const binding = Reflect.get(window, outbox.settings.token) as Binding;
    if (typeof body === 'string') return binding(stamp, body, 'utf8');
    const encoded = new Response(body);
    // A form's boundary is chosen anew each time that it is encoded.
    const headers = body instanceof FormData ? [...encoded.headers] : stamp.headers;
    const bytes = new Uint8Array(await encoded.arrayBuffer());
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return binding({ ...stamp, headers }, text, 'latin1');
  }

  const outbox: Outbox = {
    settings,
    documentId,
    onPagehide: (task) => void pagehideTasks.push(task),
    mustTake: () => isLeaving || isMuted() || outbox.settings.relayUrl !== undefined,
    async take({ body, ...label }) {
      const stamp = stampOf(label, false);
      if (isLeaving || isMuted()) {
        if (!isMuted()) relay(stamp, body);
        return { status: 200, headers: [], text: '' };
      }
      unanswered.set(stamp, body);
      return ask(stamp, body).finally(() => unanswered.delete(stamp));
    },
    insure({ body, ...label }) {
      const stamp = stampOf(label, true);
      // A copy is known by its bytes, and those of a form would differ.
      if (!(body instanceof FormData)) unanswered.set(stamp, body);
      return () => unanswered.delete(stamp);
    },
    mute() {
      muted = outbox.settings;
      unanswered.clear();
    },
  };

  // Tests dispatch these events themselves to flush an SDK, on a page that stays.
  function onLifecycle({ type, isTrusted }: Event): void {
    if (!isTrusted) return;
    if (type !== 'visibilitychange') isPastPagehide = type === 'pagehide';
    isLeaving = isPastPagehide || (type === 'visibilitychange' && document.hidden);
    if (type !== 'pagehide') return;
    relayUnanswered();
    for (const task of pagehideTasks) task();
  }
  function listen(): void {
    for (const type of ['pagehide', 'pageshow', 'visibilitychange']) {
      addEventListener(type, onLifecycle, { capture: true });
    }
  }
  listen();
  // `document.open()`, which `page.setContent` calls, removes the window's listeners.
  new MutationObserver(listen).observe(document, { childList: true });
  return outbox;
}
