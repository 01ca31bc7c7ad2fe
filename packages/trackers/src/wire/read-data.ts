import { parseJsonOrBase64 } from './parse-json.ts';
import { parseQuery } from './parse-query.ts';
import { readText } from './read-body.ts';

/**
 * JSON or base64 that is the body, or the `data` field of a form or the query. The content type is
 * unreliable: SDKs send all of these as text/plain, to avoid a preflight.
 */
export async function readData(request: Request): Promise<unknown> {
  const body = await readText(request);
  const isForm = /^(?:\w+=[^&]*&){0,8}data=/.test(body);
  const { data } = isForm || !body ? parseQuery(body || new URL(request.url).search) : {};
  return data === undefined
    ? parseJsonOrBase64(body, 'the body')
    : parseJsonOrBase64(data, 'the data field');
}
