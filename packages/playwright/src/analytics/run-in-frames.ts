import type { BrowserContext } from '@playwright/test';

/** Runs a script in each frame that is there now. One may navigate or close meanwhile. */
export function runInFrames(context: BrowserContext, script: string): Promise<unknown> {
  const frames = context.pages().flatMap((page) => page.frames());
  return Promise.allSettled(frames.map((frame) => frame.evaluate(script)));
}
