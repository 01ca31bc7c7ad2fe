import { isRecord, messageOf, show } from '@synode/core/internal/utils';
import { withoutQuery } from '@synode/trackers/internal';
import { http, type HttpHandler, type PathParams } from 'msw';
import { cancellable } from '../cancellable.ts';
import { HttpError } from './http-error.ts';
import { queryRows } from './query-rows.ts';
import type { Row, Table } from './table.ts';

/** Without this, a page on another origin cannot read the two headers. */
const EXPOSED = { 'Access-Control-Expose-Headers': 'X-Total-Count, Location' };

/** The REST routes of one resource at `url`. */
export function resourceHandlers(url: string, table: Table): HttpHandler[] {
  const rowUrl = `${url}/:id`;
  return [
    route('get', url, (request) => {
      const { page, total } = queryRows(table.rows, new URL(request.url).searchParams);
      return Response.json(page, { headers: { ...EXPOSED, 'X-Total-Count': String(total) } });
    }),
    route('post', url, async (request) => {
      const row = table.create(await fieldsOf(request));
      const list = withoutQuery(request.url).replace(/\/$/, '');
      const headers = { ...EXPOSED, Location: `${list}/${encodeURIComponent(String(row.id))}` };
      return Response.json(row, { status: 201, headers });
    }),
    route('get', rowUrl, (_, id) => Response.json(table.get(id))),
    route('put', rowUrl, async (request, id) =>
      Response.json(table.replace(id, await fieldsOf(request))),
    ),
    route('patch', rowUrl, async (request, id) => {
      // The body is read first, so that patches in flight together all count.
      const changes = await fieldsOf(request);
      return Response.json(table.replace(id, { ...table.get(id), ...changes }));
    }),
    route('delete', rowUrl, (_, id) => {
      table.delete(id);
      return new Response(null, { status: 204 });
    }),
  ];
}

function route(
  method: keyof typeof http,
  url: string,
  answer: (request: Request, id: string) => Response | Promise<Response>,
): HttpHandler {
  return http[method]<PathParams<'id'>>(url, async ({ request, params }) => {
    try {
      // msw 3 passes an array if the base URL has an `:id` of its own.
      return cancellable(await answer(request, [params.id].flat().at(-1) ?? ''));
    } catch (error) {
      if (error instanceof HttpError) return cancellable(error.toResponse());
      throw error;
    }
  });
}

async function fieldsOf(request: Request): Promise<Row> {
  let body: unknown;
  try {
    // `request.json()` would make objects of another realm under Jest.
    body = JSON.parse(await request.text());
  } catch (error) {
    throw new HttpError(400, `The body is not JSON: ${messageOf(error)}`);
  }
  if (isRecord(body)) return body;
  throw new HttpError(400, `The body must be a JSON object, but got ${show(body)}.`);
}
