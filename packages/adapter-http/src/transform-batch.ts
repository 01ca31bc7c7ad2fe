import type { Event } from '@synode/core';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { eventToJson } from '@synode/core/internal/output';
import { show } from '@synode/core/internal/utils';
import { type Body, encodeBody } from './encode-body.ts';

/** The body that the user's `transform` makes of a batch. */
export async function transformBatch<E extends Event>(
  events: readonly E[],
  transform: (events: E[]) => unknown,
  gzip: boolean,
): Promise<Body> {
  // A copy, so that a transform which empties its argument cannot shorten `undelivered`.
  const content = await transform([...events]);
  if (typeof content !== 'string' && (typeof content !== 'object' || content === null)) {
    throw new SynodeError(`transform returned ${show(content)}. Return an object, text or bytes.`);
  }
  try {
    return await encodeBody(content, gzip);
  } catch (error) {
    // If an event holds what JSON cannot, this throws the error that names it.
    for (const event of events) eventToJson(event);
    throw error;
  }
}
