/**
 * Calls `onCancel` when the first branch of the stream's `tee` is cancelled.
 *
 * In Node, msw clones each response for its life-cycle events. A tee cancels its source only when
 * both branches are cancelled, so a client's `break` would otherwise wait for ever.
 */
export function teeWithCancel<T>(stream: ReadableStream<T>, onCancel: () => void): void {
  const tee = stream.tee.bind(stream);
  stream.tee = () => {
    const [clients, copy] = tee();
    const reader = clients.getReader();
    const relay = new ReadableStream<T>(
      {
        async pull(controller) {
          const next = await reader.read();
          if (next.done) controller.close();
          else controller.enqueue(next.value);
        },
        cancel: onCancel,
      },
      { highWaterMark: 0 },
    );
    return [relay, copy];
  };
}
