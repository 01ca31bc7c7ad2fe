import type { Browser, BrowserContext } from '@playwright/test';
import { contextIdOf } from './cdp-targets.ts';

/**
 * Calls `attach` with the test's context, with the others of its browser, and with each new one
 * before the test gets it. Returns a function that stops this.
 */
export async function eachContext(
  own: BrowserContext,
  attach: (context: BrowserContext) => Promise<void>,
): Promise<() => void> {
  await attach(own);
  const browser = own.browser();
  if (!browser) return () => undefined;

  for (const context of browser.contexts()) {
    if (context !== own && !(await isDefault(browser, context))) await attach(context);
  }

  // An event would not make the test wait for `attach`. `newPage` calls this method too.
  const newContext = Reflect.get(browser, 'newContext');
  browser.newContext = async (...args) => {
    const context = await newContext.apply(browser, args);
    await attach(context);
    return context;
  };
  return () => void (browser.newContext = newContext);
}

/** After `connectOverCDP`, the default context lists the tabs of all who use that browser. */
async function isDefault(browser: Browser, context: BrowserContext): Promise<boolean> {
  if (browser.browserType().name() !== 'chromium' || context !== browser.contexts()[0])
    return false;
  const ids = await Promise.all(context.pages().map(contextIdOf));
  const session = await browser.newBrowserCDPSession();
  const { browserContextIds: made } = await session.send('Target.getBrowserContexts');
  await session.detach();
  return ids.some((id) => id !== undefined && !made.includes(id));
}
