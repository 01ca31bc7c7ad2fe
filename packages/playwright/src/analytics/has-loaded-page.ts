import type { BrowserContext } from '@playwright/test';

export function hasLoadedPage(context: BrowserContext): boolean {
  return context.pages().some((page) => page.url() !== 'about:blank');
}
