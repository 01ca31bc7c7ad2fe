// `watchDataLayer` is sent into pages as text, so it may use only its parameters and `globalThis`.

/** What `watchDataLayer` reports for one entry, as JSON. */
export interface DataLayerReport {
  entry: unknown;
  /** Whether the entry is an `arguments` object, which JSON shows as an array. */
  isArguments: boolean;
  /** The document at the time of the push. Its fields are missing where there is no DOM. */
  page: { url?: string; title?: string; referrer?: string };
}

export interface DataLayerWatcher {
  /** Attaches again if the global was deleted or redefined, and reports what was missed. */
  sync(): void;
  /** Reports what was missed, and nothing after that. The last watcher removes the hooks. */
  stop(): void;
}

type Listener = (json: string) => void;

/** The hooks on one global, which all of its watchers share. */
interface Layer {
  listeners: Set<Listener>;
  sync(): void;
  /** A report for each entry that is there now. */
  existing(): string[];
  release(): void;
}

/** An array that is, or once was, the data layer. */
interface WatchedArray {
  entries: unknown[];
  scan(): void;
}

/**
 * Reports each entry that is added to the array `globalThis[name]`, once. `push` is left alone:
 * pages wrap it, bypass it, and compare it with the native one to tell whether Tag Manager has
 * loaded. The hook is a prototype of the array, which sees every write to a new index.
 * `report` must handle its own errors; one that it throws is dropped, to keep it from the app.
 */
export function watchDataLayer(
  name: string,
  report: (json: string) => void,
  options: { existing: boolean },
): DataLayerWatcher {
  const MAX_DEPTH = 100;
  const MAX_VALUES = 1_000_000;
  /** Objects that share their children, as React's fibers do, grow exponentially as a tree. */
  const MAX_REVISITS = 20_000;
  const SLOT = Symbol.for(`synode.dataLayer.${name}`);
  const REALM = Symbol.for('synode.dataLayer');
  const scope = globalThis as Partial<typeof globalThis>;

  /** A getter, a proxy or a cross-origin window may throw at any access. */
  function attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }

  const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

  /** The text that stands for a window or a DOM node, also one of another frame. */
  function labelOf(value: object): string | undefined {
    if (value === globalThis) return '[Circular]';
    if (attempt(() => (value as Window).window) === value) return '[Window]';
    return attempt(() => {
      const node = value as Node;
      if (typeof node.cloneNode !== 'function' || !node.nodeType) return undefined;
      // A form's fields hide its properties of the same name.
      return `<${typeof node.nodeName === 'string' ? node.nodeName.toLowerCase() : 'form'}>`;
    });
  }

  /** Returns what `JSON.stringify` would, and a label where that would throw or never end. */
  function toJson(entry: unknown): string {
    const parents = new Set<object>();
    const visited = new Set<object>();
    let values = 0;
    let revisits = 0;

    function write(read: () => unknown): string | undefined {
      values++;
      try {
        let value = read();
        if (typeof value === 'object' && value !== null) value = simplify(value);
        if (typeof value === 'object' && value !== null) return writeObject(value);
        return JSON.stringify(typeof value === 'bigint' ? String(value) : value);
      } catch {
        return '"[Unreadable]"';
      }
    }

    function simplify(value: object): unknown {
      const label = labelOf(value);
      if (label) return label;
      if (['String', 'Number', 'Boolean', 'BigInt'].includes(tagOf(value))) return value.valueOf();
      // Tag Manager reads an entry's own fields, and old libraries give all arrays a `toJSON`.
      if (value === entry || Array.isArray(value)) return value;
      return attempt(() => (value as { toJSON?: () => unknown }).toJSON?.()) ?? value;
    }

    function writeObject(value: object): string {
      if (parents.has(value)) return '"[Circular]"';
      const isRepeated = visited.has(value) && ++revisits > MAX_REVISITS;
      if (isRepeated || parents.size >= MAX_DEPTH || values > MAX_VALUES) return '"[Truncated]"';
      visited.add(value);
      parents.add(value);
      try {
        const field = (key: string | number): string | undefined =>
          write(() => Reflect.get(value, key));
        if (Array.isArray(value) || tagOf(value) === 'Arguments') {
          const length = Math.min((value as unknown[]).length, MAX_VALUES);
          return `[${Array.from({ length }, (_, index) => field(index) ?? 'null').join()}]`;
        }
        const fields = Object.keys(value).flatMap((key) => {
          const json = field(key);
          return json === undefined ? [] : `${JSON.stringify(key)}:${json}`;
        });
        return `{${fields.join()}}`;
      } finally {
        parents.delete(value);
      }
    }

    return write(() => entry) ?? 'null';
  }

  function describe(added: unknown): string {
    // Tag Manager wraps what its own templates push.
    const entry =
      attempt(() =>
        (added as { getUntrustedMessageValue?: () => unknown }).getUntrustedMessageValue?.(),
      ) ?? added;
    const isArguments = attempt(() => tagOf(entry)) === 'Arguments';
    const page = attempt(() => ({
      url: scope.location?.href,
      title: scope.document?.title,
      referrer: scope.document?.referrer,
    }));
    return `{"entry":${toJson(entry)},"isArguments":${String(isArguments)},"page":${toJson(page ?? {})}}`;
  }

  /** By descriptor, since a reactive proxy wraps what is read from it. */
  const entryAt = (array: object, index: string | number): unknown =>
    Reflect.getOwnPropertyDescriptor(array, index)?.value;

  const isIndex = (key: PropertyKey): boolean => typeof key === 'string' && /^\d+$/.test(key);

  const entriesOf = (array: unknown[]): unknown[] =>
    Object.keys(array)
      .filter(isIndex)
      .map((index) => entryAt(array, index));

  /** The entries that are not among the `known`. One that is there twice counts twice. */
  function subtract(entries: unknown[], known: unknown[]): unknown[] {
    const counts = new Map<unknown, number>();
    for (const entry of known) counts.set(entry, (counts.get(entry) ?? 0) + 1);
    return entries.filter((entry) => {
      const count = counts.get(entry) ?? 0;
      counts.set(entry, count - 1);
      return count <= 0;
    });
  }

  function openLayer(): Layer {
    const listeners = new Set<Listener>();
    /** By array and by hook, so that a proxy of a watched array is recognised. */
    const watched = new WeakMap<object, WatchedArray>();
    const hooks: [WeakRef<object>, WeakRef<object>][] = [];
    /** For each getter that this has put on the global, a function that takes it off. */
    const removals = new WeakMap<object, () => void>();
    let current: WatchedArray | undefined;
    let isOpen = true;

    function emit(json: string): void {
      for (const listener of [...listeners]) {
        attempt(() => {
          listener(json);
        });
      }
    }

    function emitEntry(entry: unknown): void {
      if (listeners.size > 0) emit(describe(entry));
    }

    function watchArray(array: unknown[], known: unknown[]): WatchedArray {
      const state: WatchedArray = { entries: known, scan };
      /** A second copy of the last entry: it was pushed again, or `unshift` is moving it. */
      let copy: { entry: unknown; index: number; json: string } | undefined;
      let isDirty = false;

      function scan(): void {
        const entries = entriesOf(array);
        const added = subtract(entries, state.entries);
        const pending = copy;
        state.entries = entries;
        copy = undefined;
        isDirty = false;
        if (pending) {
          const place = added.indexOf(pending.entry);
          if (place >= 0) added.splice(place, 1);
          // If the array has shrunk, the copy was pushed and then removed.
          if (place >= 0 || array.length <= pending.index) emit(pending.json);
        }
        added.forEach(emitEntry);
      }

      function scanIfDirty(): void {
        if (isDirty && isOpen) attempt(scan);
      }

      /** An append is reported at once. Other writes may be part of a move, and so must wait. */
      function afterWrite(index: number, isAppend: boolean): void {
        const entry = entryAt(array, index);
        if (isAppend && (index === 0 || entry !== entryAt(array, index - 1))) {
          state.entries.push(entry);
          emitEntry(entry);
          return;
        }
        if (isAppend) copy = { entry, index, json: describe(entry) };
        isDirty = true;
        void Promise.resolve().then(scanIfDirty);
      }

      const hook: object = new Proxy(Object.create(Reflect.getPrototypeOf(array)) as object, {
        get(target, key, receiver): unknown {
          if (key === REALM) return isOpen ? globalThis : undefined;
          if (!isIndex(key)) scanIfDirty();
          return Reflect.get(target, key, receiver);
        },
        set(target, key, value, receiver) {
          if (!isOpen || !isIndex(key)) return Reflect.set(target, key, value, receiver);
          const index = Number(key);
          const isAppend = index === array.length;
          // Comparing the whole array at each push would take quadratic time.
          const { entries } = state;
          const isUnchanged =
            index === entries.length && entries.at(-1) === entryAt(array, index - 1);
          if (isAppend && (isDirty || !isUnchanged)) attempt(scan);
          const isSet = Reflect.set(target, key, value, receiver);
          if (isSet && Object.hasOwn(array, key)) {
            attempt(() => {
              afterWrite(index, isAppend);
            });
          }
          return isSet;
        },
      });
      // A frozen array refuses the hook, and cannot grow.
      attempt(() => Reflect.setPrototypeOf(array, hook));
      watched.set(array, state).set(hook, state);
      hooks.push([new WeakRef(array), new WeakRef(hook)]);
      return state;
    }

    /** An object and its prototypes. */
    function chainOf(value: object | null): object[] {
      return value ? [value, ...chainOf(Reflect.getPrototypeOf(value))] : [];
    }

    /** Follows the global to its new value. Entries that come over from the last one are not new. */
    function adopt(value: unknown): void {
      const previous = current;
      if (previous) {
        attempt(() => {
          previous.scan();
        });
      }
      if (!Array.isArray(value)) return;
      // A frame that shares its parent's array leaves it to the parent's watcher.
      if ((Reflect.get(value, REALM) ?? globalThis) !== globalThis) return;
      const key = chainOf(value).find((one) => watched.has(one));
      current = (key && watched.get(key)) ?? watchArray(value, [...(previous?.entries ?? [])]);
      if (current !== previous) current.scan();
    }

    /** Puts an accessor on the global, over the value or the accessor that is there. */
    function attach(): void {
      const found = Reflect.getOwnPropertyDescriptor(globalThis, name);
      if (found?.get && removals.has(found.get)) return;
      if (found && !found.writable && !found.set) return;
      let plain = found ?? (name in globalThis ? asData(Reflect.get(globalThis, name)) : undefined);
      const get = (): unknown => (plain?.get ? plain.get.call(globalThis) : plain?.value);
      function set(value: unknown): void {
        if (!plain) define(true);
        if (plain?.set) plain.set.call(globalThis, value);
        else plain = { ...asData(value), enumerable: plain?.enumerable ?? true };
        attempt(() => {
          if (isOpen) adopt(get());
        });
      }
      removals.set(get, () => {
        if (plain) Reflect.defineProperty(globalThis, name, plain);
        else Reflect.deleteProperty(globalThis, name);
      });
      // Always in full: the global of a `node:vm` context, as in Jest, drops what is left out.
      function define(enumerable: boolean): void {
        Reflect.defineProperty(globalThis, name, { configurable: true, enumerable, get, set });
      }
      define(plain?.enumerable ?? false);
    }

    function asData(value: unknown): PropertyDescriptor {
      return { value, configurable: true, enumerable: true, writable: true };
    }

    function unhook(array: object | undefined, hook: object | undefined): void {
      if (!array || !hook) return;
      const child = chainOf(array).find((one) => Reflect.getPrototypeOf(one) === hook);
      if (child) Reflect.setPrototypeOf(child, Reflect.getPrototypeOf(hook));
    }

    return {
      listeners,
      sync() {
        attempt(attach);
        attempt(() => {
          adopt(Reflect.get(globalThis, name));
        });
      },
      existing() {
        const isPresent = attempt(() => Array.isArray(Reflect.get(globalThis, name)));
        return isPresent && current ? current.entries.map(describe) : [];
      },
      release() {
        isOpen = false;
        for (const [array, hook] of hooks) {
          attempt(() => {
            unhook(array.deref(), hook.deref());
          });
        }
        const getter = Reflect.getOwnPropertyDescriptor(globalThis, name)?.get;
        if (getter) removals.get(getter)?.();
        Reflect.deleteProperty(globalThis, SLOT);
      },
    };
  }

  const layer = (Reflect.get(globalThis, SLOT) as Layer | undefined) ?? openLayer();
  Reflect.defineProperty(globalThis, SLOT, { value: layer, configurable: true });
  layer.sync();
  // A function of its own, since two watchers may share one `report`.
  const listener: Listener = (json) => {
    report(json);
  };
  const existing = options.existing ? layer.existing() : [];
  layer.listeners.add(listener);
  existing.forEach(listener);

  return {
    sync() {
      if (layer.listeners.has(listener)) layer.sync();
    },
    stop() {
      if (!layer.listeners.has(listener)) return;
      layer.sync();
      layer.listeners.delete(listener);
      if (layer.listeners.size === 0) layer.release();
    },
  };
}
