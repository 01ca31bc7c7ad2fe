const TRANSPARENT_GIF = 'R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';

/** An image, so that the `load` event of a tracking pixel fires. */
export function pixel(): Response {
  const bytes = Uint8Array.from(atob(TRANSPARENT_GIF), (byte) => byte.charCodeAt(0));
  return new Response(bytes, { headers: { 'content-type': 'image/gif' } });
}

export const noContent = (): Response => new Response(null, { status: 204 });
