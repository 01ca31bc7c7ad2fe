import type { CDPSession, Frame, Page } from '@playwright/test';

/** Returns nothing for a target that has closed, or a frame that shares its parent's process. */
export async function withCdpSession<T>(
  frame: Frame,
  use: (session: CDPSession) => Promise<T>,
): Promise<T | undefined> {
  const context = frame.page().context();
  const session = await context.newCDPSession(frame).catch(() => undefined);
  if (!session) return undefined;
  const answer = await use(session).catch(() => undefined);
  session.detach().catch(() => undefined);
  return answer;
}

/** What CDP calls the page's context, which Playwright does not expose. */
export async function contextIdOf(page: Page): Promise<string | undefined> {
  const info = await withCdpSession(page.mainFrame(), (session) =>
    session.send('Target.getTargetInfo'),
  );
  return info?.targetInfo.browserContextId;
}
