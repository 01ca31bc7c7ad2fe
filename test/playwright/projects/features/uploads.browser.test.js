import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test as base } from '@synode/playwright';
import { http, HttpResponse } from 'msw';

const PAGE = `<form method="post" enctype="multipart/form-data" action="/upload">
  <input name="before" value="🛒"><input type="file" name="files" id="files" multiple>
  <input type="file" name="folder" id="folder" webkitdirectory><input name="files" value="after">
  <input type="file" name="unused"><button>Send</button></form>`;

/** A body's type, size and hash, without its random boundary. */
function digest(type, bytes) {
  const plain = (text) => text.replaceAll(/WebKitFormBoundary\w{16}/g, '');
  const hash = createHash('sha1').update(plain(Buffer.from(bytes).toString('latin1')));
  return `${plain(type ?? '')} ${bytes.byteLength} ${hash.digest('hex')}`;
}

/** A form that gets this answer stays on its page. */
const noContent = () => new HttpResponse(null, { status: 204 });

const reading = http.post('/upload', async ({ request }) =>
  HttpResponse.text(digest(request.headers.get('content-type'), await request.arrayBuffer())),
);

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async baseURL({}, use) {
    const server = createServer(async (request, response) => {
      const isPage = request.method === 'GET';
      const text = isPage ? PAGE : digest(request.headers['content-type'], await buffer(request));
      response.setHeader('content-type', `text/${isPage ? 'html' : 'plain'}; charset=utf-8`);
      response.end(text);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});

function onDisk(name, content) {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Runs in the page, and gives the answer to each way of uploading. */
async function uploadEveryWay() {
  const [form] = document.forms;
  const [file] = form.querySelector('#files').files;
  const [inFolder] = form.querySelector('#folder').files;
  const formOf = (...args) => {
    const data = new FormData();
    data.append('file', ...args);
    return data;
  };
  const bodies = {
    form: new FormData(form),
    appended: formOf(file),
    renamed: formOf(file, 'other "name".bin'),
    'from a folder': formOf(inFolder),
    'from a folder, named': formOf(inFolder, inFolder.name),
    'empty blob': formOf(new Blob([])),
    file,
    slice: file.slice(1, 9),
    blob: new Blob(['a', file], { type: 'image/png' }),
    none: undefined,
  };
  const text = (response) => response.text();
  const ways = {
    fetch: (body) => fetch('/upload', { method: 'POST', body }).then(text),
    Request: (body) => fetch(new Request('/upload', { method: 'POST', body })).then(text),
    xhr: (body) =>
      new Promise((resolve) => {
        const xhr = new XMLHttpRequest();
        xhr.open('POST', '/upload');
        xhr.onloadend = () => resolve(xhr.responseText);
        xhr.send(body);
      }),
  };
  const answers = { keepsItsFile: bodies.form.get('files') === file };
  for (const [way, send] of Object.entries(ways)) {
    for (const [name, body] of Object.entries(bodies))
      answers[`${way}: ${name}`] = await send(body);
  }
  return answers;
}

test('a handler gets the same upload as a server does', async ({ page, mockRoutes }) => {
  const files = [onDisk('été.png', randomBytes(3000)), onDisk('empty "1".txt', '')];
  const folder = dirname(onDisk('photos/a.txt', 'in a folder'));
  async function answers(afterLoad) {
    await page.goto('/');
    // As an error tracker does.
    await page.evaluate(() => {
      const inner = fetch;
      window.fetch = (input, init) => inner(input, { ...init });
    });
    await afterLoad?.();
    await page.setInputFiles('#files', files);
    await page.setInputFiles('#folder', folder);
    const scripted = await page.evaluate(uploadEveryWay);
    await page.getByRole('button', { name: 'Send' }).click();
    await page.waitForURL('/upload');
    return { ...scripted, submit: await page.locator('body').innerText() };
  }

  const fromServer = await answers();
  expect(fromServer['xhr: file']).toMatch(/^image\/png 3000 /);
  // First on a page that is already open, with the uploads passed on to the server.
  expect(await answers(() => mockRoutes([]))).toEqual(fromServer);

  let handled = 0;
  await mockRoutes([http.post('/upload', () => void handled++), reading]);
  expect(await answers()).toEqual(fromServer);
  expect(handled).toBe(31);
});

test('a handler gets a large file, and one in a beacon', async ({ page, mockRoutes }) => {
  const contents = [randomBytes(12 * 2 ** 20), randomBytes(100)];
  const received = [];
  await mockRoutes([
    http.post('/upload', async ({ request }) => {
      const file = (await request.formData()).get('file');
      received.push(digest('', await file.arrayBuffer()));
      return noContent();
    }),
  ]);
  await page.goto('/');
  await page.setInputFiles(
    '#files',
    contents.map((content, index) => onDisk(`${index}.bin`, content)),
  );
  await page.evaluate(async () => {
    const [large, small] = [...document.querySelector('#files').files].map((file) => {
      const data = new FormData();
      data.append('file', file);
      return data;
    });
    await fetch('/upload', { method: 'POST', body: large });
    navigator.sendBeacon('/upload', small);
  });
  await expect.poll(() => received).toEqual(contents.map((content) => digest('', content)));
});

/** Uploads that the browser does not show. Each runs in the page, with the chosen file. */
const WITHHELD = {
  'a stream': (file) =>
    fetch(new Request('/upload', { method: 'POST', body: file.stream(), duplex: 'half' }).clone()),
  'a huge file': (file) => {
    const xhr = new XMLHttpRequest();
    xhr.open('POST', '/upload');
    xhr.send(file);
  },
  'a huge file in a form': () => document.forms[0].submit(),
  "a worker's form": (file) => {
    const code = `onmessage = ({ data }) => {
      const body = new FormData();
      body.append('file', data);
      fetch('${location.origin}/upload', { method: 'POST', body });
    }`;
    new Worker(URL.createObjectURL(new Blob([code]))).postMessage(file);
  },
  "a worker's file": (file) => {
    const code = `onmessage = ({ data }) => {
      const xhr = new XMLHttpRequest();
      xhr.open('POST', '${location.origin}/upload');
      xhr.send(data);
    }`;
    new Worker(URL.createObjectURL(new Blob([code]))).postMessage(file);
  },
};

async function upload(page, title) {
  const path = onDisk('report.txt', 'text');
  if (title.includes('huge')) truncateSync(path, 51 * 2 ** 20);
  await page.goto('/');
  await page.setInputFiles('#files', path);
  const answered = page.waitForResponse('/upload');
  await page.evaluate(`void (${WITHHELD[title]})(document.querySelector('#files').files[0])`);
  return (await answered).status();
}

test('a handler that ignores a withheld body answers', async ({ page, mockRoutes }) => {
  await mockRoutes([http.post('/upload', () => noContent())]);
  for (const title of Object.keys(WITHHELD)) expect(await upload(page, title)).toBe(204);
});

test('reading a withheld body throws, and says why', async ({ page, mockRoutes }) => {
  const errors = [];
  await mockRoutes([
    http.post('/upload', async ({ request }) => {
      errors.push(await request.text().catch(({ message }) => message));
      return noContent();
    }),
  ]);
  for (const title of Object.keys(WITHHELD)) await upload(page, title);
  expect(errors).toEqual(
    [
      /bytes of a body that is a ReadableStream\. Send a Blob/,
      /bytes of a file over 50 MB/,
      /bytes of the file "report.txt".*over 50 MB/,
      /bytes of the file "report.txt".*worker.*buffer/,
      /bytes of this body.*worker.*buffer/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.describe('fails on', () => {
  test('a withheld upload', async ({ page, mockRoutes }) => {
    await mockRoutes([reading]);
    await upload(page, 'a stream');
  });
});
