import type { Body } from './encode-body.ts';
import type { Failure } from './failure.ts';
import { fetchKeepingBody } from './fetch-keeping-body.ts';
import { maskError } from './mask-error.ts';
import { networkFailure, proxyAdvice } from './network-failure.ts';
import type { Settings } from './options.ts';
import type { Timers } from './timers.ts';

/** Sends a body once. Resolves to nothing if the server accepted it, and never rejects. */
export async function attempt(
  settings: Settings,
  body: Body,
  idempotencyKey: string,
  timers: Timers,
): Promise<Failure | undefined> {
  const controller = new AbortController();
  const { signal } = controller;
  let { url } = settings;
  let timedOut: string | undefined;
  const cancelTimeout = timers.startTimeout((reason) => {
    timedOut = reason;
    controller.abort();
  });
  try {
    const response = await fetchKeepingBody(settings, body, idempotencyKey, signal, (next) => {
      url = next;
    });
    // Under Jest, msw answers an aborted request with a 500 of its own.
    if (signal.aborted && !response.ok) throw signal.reason;
    // Reading a reply also frees its connection for the next batch.
    const responseBody = await readStart(response, signal);
    return response.ok ? undefined : { ...failureOf(response), responseBody };
  } catch (cause) {
    maskError(cause, [settings.url, url], settings.headers);
    if (timedOut === undefined) return networkFailure(cause, url);
    return { reason: [timedOut, proxyAdvice(url)].join(' ').trim(), retryable: true, cause };
  } finally {
    cancelTimeout();
  }
}

function failureOf({ status, headers }: Response): Failure {
  // A browser hides every redirect behind status 0.
  if (status < 400) {
    return {
      reason: `The server answered with a redirect${status ? ` (${status})` : ''} that the events cannot follow. Set url to the final address.`,
      status: status || undefined,
    };
  }
  const retryAfter = headers.get('retry-after');
  // With Retry-After, a 413 says that the limit is temporary.
  const tooLarge = status === 413 && retryAfter === null;
  return {
    reason: `The server answered ${status}; its reply is in error.responseBody.${tooLarge ? ' Lower batchSize.' : ''}`,
    retryable: status >= 500 || ([408, 413, 429].includes(status) && !tooLarge),
    retryAfter,
    status,
  };
}

const MAX_LENGTH = 4096;

/** As much of a reply's start as arrives. The status has already decided the outcome. */
async function readStart(response: Response, signal: AbortSignal): Promise<string> {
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
