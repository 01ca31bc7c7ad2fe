import type { BrowserContext, CDPSession, Page } from '@playwright/test';
import { contextIdOf, withCdpSession } from './cdp-targets.ts';

interface FrameTree {
  frame: { id: string };
  childFrames?: FrameTree[];
}

interface TargetInfo {
  targetId: string;
  browserContextId?: string;
  type: string;
  url: string;
}

interface FrameOwnership {
  claim: (context: BrowserContext) => void;
  /** Whether a request's frame is in a context that was claimed. */
  owns: (frameId: string) => Promise<boolean>;
  /** Resolves when each page of those contexts has closed or is blank. */
  pagesGone: () => Promise<void>;
}

const idsIn = ({ frame, childFrames = [] }: FrameTree): string[] => [
  frame.id,
  ...childFrames.flatMap(idsIn),
];

/** A browser's session sees every context, even those of other workers on a shared browser. */
export async function frameOwnership(session: CDPSession): Promise<FrameOwnership> {
  // Kept after a target closes, since its last requests come later.
  const contextOf = new Map<string, string | undefined>();
  const contextsWithPages = new Set<string | undefined>();
  const loadedPages = new Set<string>();
  let onUnload = (): void => undefined;

  function unload({ targetId }: Pick<TargetInfo, 'targetId'>): void {
    if (loadedPages.delete(targetId)) onUnload();
  }
  function note({ targetInfo }: { targetInfo: TargetInfo }): void {
    const { targetId, browserContextId, type, url } = targetInfo;
    contextOf.set(targetId, browserContextId);
    if (type !== 'page') return;
    contextsWithPages.add(browserContextId);
    if (url === 'about:blank') unload(targetInfo);
    else loadedPages.add(targetId);
  }
  session.on('Target.targetCreated', note);
  session.on('Target.targetInfoChanged', note);
  session.on('Target.targetDestroyed', unload);
  await session.send('Target.setDiscoverTargets', { discover: true });

  const claimed = new Map<BrowserContext, Promise<string | undefined>>();

  return {
    claim(context) {
      const learnFrom = (page: Page): void => {
        const known = claimed.get(context);
        claimed.set(context, (async () => (await known) ?? contextIdOf(page))());
      };
      context.pages().forEach(learnFrom);
      context.on('page', learnFrom);
    },

    async owns(frameId) {
      const own = await Promise.all(claimed.values());
      if (contextOf.has(frameId)) return own.includes(contextOf.get(frameId));
      // What is left is an iframe in its parent's process, which is not a target.
      if ([...contextsWithPages].every((id) => own.includes(id))) return true;
      const frames = [...claimed.keys()]
        .flatMap((context) => context.pages())
        .flatMap((page) => page.frames());
      const trees = await Promise.all(
        frames.map((frame) => withCdpSession(frame, (target) => target.send('Page.getFrameTree'))),
      );
      return trees.some((tree) => tree && idsIn(tree.frameTree).includes(frameId));
    },

    async pagesGone() {
      const own = await Promise.all(claimed.values());
      while ([...loadedPages].some((id) => own.includes(contextOf.get(id)))) {
        await new Promise<void>((resolve) => (onUnload = resolve));
      }
    },
  };
}
