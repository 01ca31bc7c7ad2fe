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
