// Returns jsdom the part of Node's web platform that fetch and msw need.
import { addWebGlobals } from '@synode/testing/internal';

// jsdom has these, but Node's fetch knows only its own, and jsdom's crypto is incomplete. Blob and
// FormData stay jsdom's, since FileReader and forms know only those.
const REPLACED = ['Headers', 'AbortController', 'AbortSignal', 'URL', 'URLSearchParams', 'crypto'];

/** jsdom refuses any signal but its own in `addEventListener(type, listener, { signal })`. */
function acceptNodeSignals(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called with its `this`.
  const { addEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (this: EventTarget | undefined, ...args) {
    const [type, listener, options] = args;
    const target = this ?? window;
    if (typeof options !== 'object' || !(options as typeof options | null)?.signal) {
      addEventListener.apply(target, args);
      return;
    }
    const { signal, ...others } = options;
    if (signal?.aborted) return;
    addEventListener.call(target, type, listener, others);
    signal?.addEventListener('abort', () => {
      target.removeEventListener(type, listener, others);
    });
  };
}

if ('document' in globalThis) {
  addWebGlobals(REPLACED);
  acceptNodeSignals();
}
