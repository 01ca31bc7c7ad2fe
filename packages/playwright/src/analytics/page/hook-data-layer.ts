import type { Outbox } from './protocol.ts';

type Push = (this: unknown, ...entries: unknown[]) => unknown;

/** Hands over what is pushed onto `window[layer]`, whoever replaces the array or its `push`. */
export function hookDataLayer(outbox: Outbox, layer: string): void {
  const hooked = new WeakSet<unknown[]>();
  const pushing = new Set<unknown>();
  let current: unknown = Reflect.get(window, layer);

  /** Tag Manager's entries hold elements, and an app's may hold anything. */
  function toJson(entry: unknown): string {
    const parents: unknown[] = [];
    return JSON.stringify([entry], function (this: unknown, _, value: unknown) {
      parents.length = parents.indexOf(this) + 1;
      if (parents.includes(value) || value === window) return '[Circular]';
      if (value instanceof Node) return `<${value.nodeName.toLowerCase()}>`;
      if (typeof value === 'bigint') return String(value);
      const isArguments = Object.prototype.toString.call(value) === '[object Arguments]';
      const plain = isArguments ? Array.from(value as IArguments) : value;
      parents.push(plain);
      return plain;
    });
  }

  function report(entry: unknown): void {
    if (!outbox.settings.layers.includes(layer)) return;
    // The URL only gives the relay an origin that the page may send to.
    const url = location.origin.startsWith('http') ? location.origin : document.baseURI;
    void outbox.take({ layer, url, method: 'POST', headers: [], body: toJson(entry) });
  }

  /** A replacement usually calls the `push` that it replaced, which must not report again. */
  const reporting = (push: Push): Push =>
    function (...entries) {
      const fresh = entries.filter((entry) => !pushing.has(entry));
      fresh.forEach(report);
      for (const entry of fresh) pushing.add(entry);
      try {
        return push.apply(this, entries);
      } finally {
        for (const entry of fresh) pushing.delete(entry);
      }
    };

  function adopt(next: unknown, previous: unknown): void {
    if (!Array.isArray(next) || hooked.has(next)) return;
    hooked.add(next);
    next.filter((entry) => !Array.isArray(previous) || !previous.includes(entry)).forEach(report);
    let push = reporting(Reflect.get(next, 'push'));
    Object.defineProperty(next, 'push', {
      configurable: true,
      get: () => push,
      set(replacement: Push) {
        push = reporting(replacement);
      },
    });
  }

  adopt(current, undefined);
  Reflect.defineProperty(window, layer, {
    configurable: true,
    get: () => current,
    set(next: unknown) {
      adopt(next, current);
      current = next;
    },
  });
}
