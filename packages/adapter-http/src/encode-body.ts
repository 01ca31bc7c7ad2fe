import { bodyToJson } from './body-to-json.ts';

/** A request's body, ready to be sent any number of times. */
export interface Body {
  readonly data: string | ArrayBuffer;
  readonly contentType: string;
}

const SENT_AS_IS = /^\[object (ArrayBuffer|Blob|File|FormData|URLSearchParams)]$/;

/** Text and the body types of `fetch` stay as they are. Anything else becomes JSON. */
export async function encodeBody(content: string | object, gzip: boolean): Promise<Body> {
  const body = await toBody(content);
  if (!gzip) return body;
  const compressed = new Response(body.data).body?.pipeThrough(new CompressionStream('gzip'));
  return { ...body, data: await new Response(compressed).arrayBuffer() };
}

async function toBody(content: string | object): Promise<Body> {
  if (ArrayBuffer.isView(content) || SENT_AS_IS.test(Object.prototype.toString.call(content))) {
    const encoded = new Response(content as BodyInit);
    const contentType = encoded.headers.get('content-type') ?? 'application/octet-stream';
    return { data: await encoded.arrayBuffer(), contentType };
  }
  const data = typeof content === 'string' ? content : bodyToJson(content);
  return { data, contentType: 'application/json' };
}
