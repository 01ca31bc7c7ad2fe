import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Request as PageRequest } from '@playwright/test';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { show } from '@synode/core/internal/utils';
import { type UploadNote, uploadScript } from './upload-script.ts';

/** Returns a request's body. One that the browser withholds is a stream that fails when it is read. */
export type BodyReader = (request: PageRequest) => BodyInit | null;

/** A form's note and its request reach the test by different ways, in either order. */
const NOTE_WAIT_MS = 1000;
const POLL_MS = 20;

const FILE_ADVICE =
  'That happens to files on disk that are over 50 MB in all, or are sent by a worker or by a form ' +
  'in a shadow root. Give setInputFiles a smaller file, or { name, mimeType, buffer } in place of a path.';

/** Prepares the context's pages, open and future, so that routes can read their uploads. */
export async function openBodyReader(context: BrowserContext): Promise<BodyReader> {
  const emptyFiles = new Set<string>();
  const withheld: { url: string; withheld: string }[] = [];

  const binding = `__synodeUploads${randomUUID().replaceAll('-', '')}`;
  await context.exposeBinding(binding, (_, note: UploadNote) => {
    if ('url' in note) withheld.push(note);
    else emptyFiles.add(note.emptyFile.replaceAll(/["\r\n]/g, encodeURIComponent));
  });
  await context.addInitScript(uploadScript, binding);
  const frames = context.pages().flatMap((page) => page.frames());
  // A frame that is still loading would not answer, and gets the init script.
  await Promise.race([
    Promise.allSettled(frames.map((frame) => frame.evaluate(uploadScript, binding))),
    sleep(NOTE_WAIT_MS, undefined, { ref: false }),
  ]);

  function missingBody(request: PageRequest): BodyInit | null {
    const index = withheld.findIndex(({ url }) => url === request.url());
    const [note] = index < 0 ? [] : withheld.splice(index, 1);
    if (note) return failingStream(`${note.withheld}, or serve the request from a real server.`);
    return mayBeWorkersFile(request) ? failingStream(`this body. ${FILE_ADVICE}`) : null;
  }

  async function requireWholeFiles(body: Buffer, names: string[]): Promise<Uint8Array> {
    const deadline = performance.now() + NOTE_WAIT_MS;
    for (;;) {
      const missing = names.find((name) => !emptyFiles.has(name));
      if (missing === undefined) return new Uint8Array(body);
      if (performance.now() > deadline)
        throw withheldError(`the file ${show(missing)}. ${FILE_ADVICE}`);
      await sleep(POLL_MS);
    }
  }

  return (request) => {
    if (['GET', 'HEAD'].includes(request.method())) return null;
    const body = request.postDataBuffer();
    if (!body) return missingBody(request);
    const names = filesWithoutBytes(body, request.headers()['content-type']);
    return names.length > 0 ? streamOf(() => requireWholeFiles(body, names)) : new Uint8Array(body);
  };
}

const withheldError = (what: string): SynodeError =>
  new SynodeError(`The browser does not give Playwright the bytes of ${what}`);

const failingStream = (what: string): ReadableStream =>
  streamOf(() => Promise.reject(withheldError(what)));

/** A handler that ignores the body works whether or not `read` rejects. */
function streamOf(read: () => Promise<Uint8Array>): ReadableStream {
  return new ReadableStream({
    async pull(controller) {
      controller.enqueue(await read());
      controller.close();
    },
  });
}

/** No script of ours runs in a worker, and only its type shows that a request had a file. */
function mayBeWorkersFile(request: PageRequest): boolean {
  if (request.resourceType() !== 'xhr' || !request.headers()['content-type']) return false;
  return request.serviceWorker() === null && request.frame().page().workers().length > 0;
}

/** The names of the files in a multipart body that have no content. */
function filesWithoutBytes(body: Buffer, contentType = ''): string[] {
  // A browser's own boundary. A body that the app assembled is complete.
  const [, boundary] = /^multipart\/form-data; boundary=(----WebKit\w+)$/.exec(contentType) ?? [];
  if (!boundary) return [];
  const emptyPart = new RegExp(
    `; filename="([^"\\r\\n]+)"\\r\\nContent-Type: [^\\r\\n]*\\r\\n\\r\\n\\r\\n--${boundary}`,
    'g',
  );
  return [...body.toString('latin1').matchAll(emptyPart)].map(([, name = '']) =>
    Buffer.from(name, 'latin1').toString(),
  );
}
