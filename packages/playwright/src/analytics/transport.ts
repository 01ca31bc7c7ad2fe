import type { BrowserContext } from '@playwright/test';

/** A way to catch requests before they reach the network. */
export interface Transport {
  /** Where pages relay what they send during unload, if not to the request's own URL. */
  relayUrl?: string;
  /** Catches this context's requests from now on. */
  attach(context: BrowserContext): Promise<void>;
  /**
   * Resolves when the attached contexts' pages have closed or unloaded. Stopping sooner would send
   * the requests that are on their way to the vendor.
   */
  pagesGone?: () => Promise<void>;
  /** Never rejects, since the browser may be gone. */
  stop(): Promise<void>;
}
