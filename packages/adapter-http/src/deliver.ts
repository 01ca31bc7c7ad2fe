import { attempt } from './attempt.ts';
import type { Body } from './encode-body.ts';
import type { Failure } from './failure.ts';
import type { Settings } from './options.ts';
import { retryWait } from './retry-wait.ts';
import type { Timers } from './timers.ts';

/** Sends one batch's body, with retries. Resolves to nothing once it is accepted. */
export async function deliver(
  settings: Settings,
  body: Body,
  timers: Timers,
): Promise<Failure | undefined> {
  const idempotencyKey = randomKey();
  for (let attempts = 1; ; attempts++) {
    const failure = await attempt(settings, body, idempotencyKey, timers);
    if (!failure) return undefined;
    if (!failure.retryable || attempts > settings.maxRetries) {
      if (attempts === 1) return failure;
      return { ...failure, reason: `${failure.reason} That was attempt ${attempts}.` };
    }
    await timers.beforeRetry(retryWait(attempts, failure.retryAfter, settings));
  }
}

/** Not seeded, or a server would drop a second run. `randomUUID` is missing on `http:` pages. */
function randomKey(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('');
}
