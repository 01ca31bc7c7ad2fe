/**
 * Lets a client cancel the response's body, and calls `onCancel` if it does so through a clone.
 *
 * In Node, msw 2 clones each response for its life-cycle events, and never reads the copy. Cancelling
 * one branch of a tee waits for the other, so a client's `cancel` or `break` would wait forever.
 */
export function cancellable(response: Response, onCancel?: () => void): Response {
  const { body } = response;
  if (!body) return response;
  const tee = body.tee.bind(body);
  body.tee = () => {
    const [clients, copy] = tee();
    const reader = clients.getReader();
    const relay: typeof body = new ReadableStream(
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
  return response;
}
