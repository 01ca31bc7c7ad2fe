const { once } = require('node:events');
const { createServer } = require('node:http');
const { buffer } = require('node:stream/consumers');
const { gunzipSync } = require('node:zlib');

/** Milliseconds of real time, which no fake clock reaches. */
const realNow = () => process.uptime() * 1000;

/** Waits in real time: `Atomics` has the one timer that neither runner fakes. */
async function realSleep(milliseconds) {
  // That timer alone would let the worker exit.
  const keepAlive = await listen(() => {});
  await Atomics.waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds).value;
  keepAlive.close();
}

async function listen(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** A loopback endpoint that answers with each of `statuses`, and then accepts events. */
async function startEndpoint(statuses = []) {
  const [ids, bodies] = [new Set(), []];
  const server = await listen(async (request, response) => {
    // happy-dom's fetch follows CORS.
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', '*');
    const bytes = await buffer(request).catch(() => undefined);
    if (!bytes || request.method !== 'POST') return response.end();
    const status = statuses.shift() ?? 200;
    const text = request.headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes;
    if (request.url === '/raw') bodies.push(`${request.headers['content-type']} ${text}`);
    else if (status === 200) for (const { id } of JSON.parse(text).events) ids.add(id);
    response.writeHead(status).end('answered');
  });
  return { ...server, ids, bodies };
}

const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error) => error,
  );

module.exports = { realNow, realSleep, rejection, startEndpoint };
