import type { BrowserContext } from '@playwright/test';
import type { Inbox } from './inbox.ts';
import type { Answer, Binding } from './page/protocol.ts';
import { runInFrames } from './run-in-frames.ts';

/** What Playwright gives for a binding or an init script. Older versions cannot remove either. */
type Added = { dispose(): Promise<void> } | undefined;

/** Runs `script` in the context's frames, now and later. Gives a function that undoes it. */
export async function hookPages(
  context: BrowserContext,
  inbox: Inbox,
  script: string,
): Promise<() => Promise<unknown>> {
  async function answer(
    _: unknown,
    ...[stamp, body, encoding]: Parameters<Binding>
  ): Promise<Answer> {
    const response = await inbox.fromPage(stamp, Buffer.from(body, encoding));
    const { status, headers } = response;
    return { status, headers: [...headers], text: await response.text() };
  }

  const added: Added[] = [
    await context.exposeBinding(inbox.token, answer),
    await context.addInitScript(script),
  ];
  await runInFrames(context, script);
  return () => Promise.all(added.map(async (one) => one?.dispose()));
}
