import type { isPostHogBotFilter } from '../../private-hooks.ts';
import type { RequestForwarder } from './protocol.ts';

/**
 * posthog-js drops every event if `navigator` shows automation or a headless browser. This hides
 * both from its filter alone, since an app may also act on them, as some consent banners do.
 */
export function passBotFilter(
  forwarder: RequestForwarder,
  isBotFilter: typeof isPostHogBotFilter,
): void {
  const NativeError = Error;
  /** After the heading, three frames of this file, and the function that reads `navigator`. */
  const READER_CALLER_LINE = 5;

  /** The call stack, whatever the app has set for its own errors. */
  function readStack(): string {
    const { stackTraceLimit, prepareStackTrace } = NativeError as unknown as Record<
      string,
      unknown
    >;
    Reflect.set(NativeError, 'stackTraceLimit', 8);
    Reflect.set(NativeError, 'prepareStackTrace', undefined);
    const { stack = '' } = new NativeError();
    Reflect.set(NativeError, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(NativeError, 'prepareStackTrace', prepareStackTrace);
    return stack;
  }

  /** Only V8's stacks are sure to name the filter's method. Elsewhere every reader counts. */
  function isFilterReading(): boolean {
    const stack = readStack();
    if (!stack.startsWith('Error')) return true;
    return isBotFilter(stack, stack.split('\n')[READER_CALLER_LINE] ?? '');
  }

  function hide<T>(owner: object, name: string, change: (value: T, product: string) => T): void {
    const getter = Reflect.getOwnPropertyDescriptor(owner, name)?.get;
    if (!getter) return;
    const get = new Proxy(getter, {
      apply(target, self) {
        const value = Reflect.apply(target, self, []) as T;
        const { headlessProduct } = forwarder.settings;
        return headlessProduct && isFilterReading() ? change(value, headlessProduct) : value;
      },
    });
    Reflect.defineProperty(owner, name, { get });
  }

  hide(Navigator.prototype, 'webdriver', () => false);
  hide<string>(Navigator.prototype, 'userAgent', (agent, product) =>
    agent.replace(product, product.replace('Headless', '')),
  );
  const agentData = Reflect.get(window, 'NavigatorUAData') as { prototype: object } | undefined;
  if (!agentData) return;
  hide<{ brand: string }[]>(agentData.prototype, 'brands', (brands) =>
    brands.filter(({ brand }) => brand !== 'HeadlessChrome'),
  );
}
