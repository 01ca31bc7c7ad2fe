import type { BrowserContext, CDPSession, Frame, Page } from '@playwright/test';

interface FrameTree {
  frame: { id: string };
  childFrames?: FrameTree[];
}

const idsIn = ({ frame, childFrames = [] }: FrameTree): string[] => [
  frame.id,
  ...childFrames.flatMap(idsIn),
];

/**
 * A browser's session sees every context, even those of other workers on a shared browser.
 * Gives a test of whether a request's frame is in `context`.
 */
export async function frameOwnership(
  session: CDPSession,
  context: BrowserContext,
): Promise<(frameId: string) => Promise<boolean>> {
  // Kept after a target closes, since its last requests come later.
  const contextOf = new Map<string, string | undefined>();
  const contextsWithPages = new Set<string | undefined>();
  session.on('Target.targetCreated', ({ targetInfo: { targetId, browserContextId, type } }) => {
    contextOf.set(targetId, browserContextId);
    if (type === 'page') contextsWithPages.add(browserContextId);
  });
  await session.send('Target.setDiscoverTargets', { discover: true });

  /** Gives nothing for a target that has closed, or a frame that shares its parent's process. */
  async function ask<T>(
    target: Page | Frame,
    question: (session: CDPSession) => Promise<T>,
  ): Promise<T | undefined> {
    const attached = await context.newCDPSession(target).catch(() => undefined);
    if (!attached) return undefined;
    const answer = await question(attached).catch(() => undefined);
    attached.detach().catch(() => undefined);
    return answer;
  }

  let ownId = Promise.resolve<string | undefined>(undefined);
  const learnFrom = (page: Page): void => {
    ownId = ownId.then(async (known) => {
      if (known) return known;
      const info = await ask(page, (target) => target.send('Target.getTargetInfo'));
      return info?.targetInfo.browserContextId;
    });
  };
  context.pages().forEach(learnFrom);
  context.on('page', learnFrom);

  return async (frameId) => {
    const own = await ownId;
    if (contextOf.has(frameId)) return contextOf.get(frameId) === own;
    // What is left is an iframe in its parent's process, which is no target.
    if ([...contextsWithPages].every((id) => id === own)) return true;
    const frames = context.pages().flatMap((page) => page.frames());
    const trees = await Promise.all(
      frames.map((frame) => ask(frame, (target) => target.send('Page.getFrameTree'))),
    );
    return trees.some((tree) => tree && idsIn(tree.frameTree).includes(frameId));
  };
}
