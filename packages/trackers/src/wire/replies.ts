const TRANSPARENT_GIF = 'R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';

/** An image, so that the `load` event of a tracking pixel fires. */
export function pixel(): Response {
  const bytes = Uint8Array.from(atob(TRANSPARENT_GIF), (byte) => byte.charCodeAt(0));
  return new Response(bytes, { headers: { 'content-type': 'image/gif' } });
}

export const noContent = (): Response => new Response(null, { status: 204 });

/** Lets the page that sent `request` read `response`. A wildcard would block SDKs that send cookies. */
export function withCors(request: Request, response: Response): Response {
  const allowed = new Response(response.body, response);
  const { headers } = request;
  const cors = {
    origin: headers.get('origin') ?? '*',
    credentials: 'true',
    methods: headers.get('access-control-request-method'),
    headers: headers.get('access-control-request-headers'),
  };
  for (const [name, value] of Object.entries(cors)) {
    if (value) allowed.headers.set(`access-control-allow-${name}`, value);
  }
  return allowed;
}
