import type { Route } from '@playwright/test';
import { SynodeError } from '@synode/core/internal/diagnostics';

const MAX_BODY_BYTES = 50 * 1024 * 1024;

/** What to tell someone whose handler streams. */
export const STREAM_ADVICE =
  'Playwright sends a page a response only when it is whole. End the stream, as with `maxEvents`, ' +
  'or serve it from a real server.';

/** Returns the page what a handler answered. With no answer, the request continues to the next route. */
export async function deliver(
  route: Route,
  response: Response | undefined,
  signal: AbortSignal,
): Promise<void> {
  if (!response) {
    await route.fallback();
  } else if (response.type === 'error') {
    await route.abort();
  } else {
    const body = await wholeBody(response, signal);
    await route.fulfill({ status: response.status, headers: headersOf(response), body });
  }
}

async function wholeBody({ body }: Response, signal: AbortSignal): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const sink = new WritableStream<Uint8Array>({
    write(chunk) {
      size += chunk.byteLength;
      if (size > MAX_BODY_BYTES) throw new SynodeError(`The body is over 50 MB. ${STREAM_ADVICE}`);
      chunks.push(chunk);
    },
  });
  await body?.pipeTo(sink, { signal });
  return Buffer.concat(chunks);
}

function headersOf({ headers }: Response): Record<string, string> {
  const cookies = headers.getSetCookie();
  return {
    // Under msw a page can read every header, such as X-Total-Count, even from another origin.
    'access-control-expose-headers': [...headers.keys()].join(', '),
    ...Object.fromEntries(headers),
    // Playwright takes several cookies as the lines of one value.
    ...(cookies.length > 0 && { 'set-cookie': cookies.join('\n') }),
  };
}
