const MAX_LENGTH = 4096;

/** As much of a reply's start as arrives. The status has already decided the outcome. */
export async function readStart(response: Response, signal: AbortSignal): Promise<string> {
  const reader = response.body?.getReader();
  if (!reader) return '';
  // Not awaited: cancelling a reply that msw has cloned never settles.
  const cancel = (): void => void reader.cancel().catch(() => undefined);
  signal.addEventListener('abort', cancel);

  const decoder = new TextDecoder();
  let text = '';
  while (text.length < MAX_LENGTH) {
    const chunk = await reader.read().catch(() => undefined);
    if (!chunk || chunk.done) return text;
    text += decoder.decode(chunk.value, { stream: true });
  }
  cancel();
  return text.slice(0, MAX_LENGTH);
}
