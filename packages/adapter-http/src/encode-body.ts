import { SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord, isThenable } from '@synode/core/internal/utils';

/** A request's body, ready to be sent any number of times. */
export interface Body {
  readonly data: string | ArrayBuffer;
  readonly contentType: string;
}

const BYTES = 'application/octet-stream';

/** Text and the body types of `fetch` stay as they are. Anything else becomes JSON. */
export async function encodeBody(content: string | object, gzip: boolean): Promise<Body> {
  const body = await toBody(content);
  if (!gzip) return body;
  const compressed = new Response(body.data).body?.pipeThrough(new CompressionStream('gzip'));
  return { ...body, data: await new Response(compressed).arrayBuffer() };
}

async function toBody(content: string | object): Promise<Body> {
  if (typeof content === 'string') return { data: content, contentType: 'application/json' };
  if (isBlob(content)) return { data: await readBlob(content), contentType: content.type || BYTES };
  const isForm = isA(content, 'FormData');
  if (isForm || ArrayBuffer.isView(content) || isA(content, 'ArrayBuffer', 'URLSearchParams')) {
    const encoded = new Response(
      isForm ? await forFetch(content as FormData) : (content as BodyInit),
    );
    const contentType = encoded.headers.get('content-type') ?? BYTES;
    return { data: await encoded.arrayBuffer(), contentType };
  }
  return { data: bodyToJson(content), contentType: 'application/json' };
}

/** Node's Response sends jsdom's form as "[object FormData]", or waits forever on its files. */
async function forFetch(form: FormData): Promise<FormData> {
  if (typeof navigator === 'undefined' || !navigator.userAgent.includes('jsdom')) return form;
  const copy = await new Response(new URLSearchParams()).formData();
  for (const [name, value] of form) {
    if (typeof value !== 'string') {
      throw new SynodeError(
        "fetch cannot send a file in jsdom's FormData. Return the Blob itself, or use the node environment.",
      );
    }
    copy.append(name, value);
  }
  return copy;
}

/** A tag also identifies another realm's objects, but happy-dom's classes have none. */
function isA(value: unknown, ...types: string[]): boolean {
  return types.some((type) => {
    const constructor: unknown = Reflect.get(globalThis, type);
    return (
      Object.prototype.toString.call(value) === `[object ${type}]` ||
      (typeof constructor === 'function' && value instanceof constructor)
    );
  });
}

const isBlob = (value: unknown): value is Blob => isA(value, 'Blob', 'File');

/** jsdom's Blob can be read only by its FileReader. Node's Response would send "[object Blob]". */
function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if ((blob as Partial<Blob>).arrayBuffer) return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => {
      resolve(reader.result as ArrayBuffer);
    };
    reader.onerror = () => {
      reject(reader.error ?? new Error('The Blob could not be read.'));
    };
    reader.readAsArrayBuffer(blob);
  });
}

/**
 * `JSON.stringify`, unless it would put `{}` in place of the events: a server would accept that.
 * They are the body, one of its fields, or the items of either.
 */
function bodyToJson(body: object): string {
  const parts: unknown[] =
    'toJSON' in body ? [] : [body, ...Object.values(body as Record<string, unknown>).flat()];
  for (const part of parts) {
    if (!isRecord(part) || 'toJSON' in part) continue;
    if (isThenable(part)) {
      throw new SynodeError("transform's result holds a promise. Await it, as with Promise.all.");
    }
    if (Symbol.iterator in part || Symbol.asyncIterator in part) {
      throw new SynodeError(
        "transform's result is or holds an iterator, a stream, a Set or a Map. Use an array.",
      );
    }
  }
  return JSON.stringify(body);
}
