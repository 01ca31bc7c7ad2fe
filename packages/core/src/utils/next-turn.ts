/**
 * Resolves on a later turn of the event loop. It uses a message, because fake timers replace every
 * kind of timer, and a resolved promise would never let one fire.
 */
export function nextTurn(): Promise<void> {
  // Jest's jsdom environment has no MessageChannel.
  const Channel =
    (globalThis as Partial<typeof globalThis>).MessageChannel ??
    (process.getBuiltinModule('node:worker_threads')
      .MessageChannel as unknown as typeof MessageChannel);
  const { port1, port2 } = new Channel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
