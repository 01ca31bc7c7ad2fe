import { messageOf } from '@synode/core/internal';
import type { Body } from './encode-body.ts';
import type { Failure } from './failure.ts';
import { fetchKeepingBody } from './fetch-keeping-body.ts';
import type { Settings } from './options.ts';
import { readStart } from './read-start.ts';

/** Sends a body once. Resolves to nothing if the server accepted it, and never rejects. */
export async function attempt(
  settings: Settings,
  body: Body,
  idempotencyKey: string,
): Promise<Failure | undefined> {
  const controller = new AbortController();
  const { signal } = controller;
  const timer = setTimeout(() => {
    controller.abort();
  }, settings.timeout);
  try {
    const response = await fetchKeepingBody(settings, body, idempotencyKey, signal);
    // Reading a reply also frees its connection for the next batch.
    const responseBody = await readStart(response, signal);
    return response.ok ? undefined : { ...refusal(response), responseBody };
  } catch (cause) {
    const reason = signal.aborted
      ? `No response came within ${settings.timeout} ms. Raise timeout or lower batchSize.`
      : `The request failed (${networkReason(cause)}). Check that the server is reachable.`;
    return { reason, retryable: true, cause };
  } finally {
    clearTimeout(timer);
  }
}

function refusal({ status, headers }: Response): Failure {
  // A browser hides every redirect behind status 0.
  if (status < 400) {
    return {
      reason: `The server answered with a redirect${status ? ` (${status})` : ''} that the events cannot follow. Set url to the final address.`,
      status: status || undefined,
    };
  }
  return {
    reason: `The server answered ${status}; its reply is in error.responseBody.`,
    retryable: status === 429 || status >= 500,
    retryAfter: headers.get('retry-after'),
    status,
  };
}

/** Node's fetch says only "fetch failed", and keeps the reason in `cause`. */
function networkReason(error: unknown): string {
  const inner = (error as { cause?: unknown } | undefined)?.cause ?? error;
  const code = (inner as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : messageOf(inner).replace(/https?:\/\/\S+/g, 'the URL');
}
