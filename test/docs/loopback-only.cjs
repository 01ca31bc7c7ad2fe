// Preloaded into every example, so that a host name in the docs never leads to a real request.
const dns = require('node:dns');

const { lookup } = dns;
dns.lookup = (host, ...rest) => {
  if (/^(localhost|127\.0\.0\.1|0\.0\.0\.0|::1?)$/.test(host)) return lookup(host, ...rest);
  const error = new Error(`An example looked up ${host}. Mock it, or mark the block compile-only.`);
  process.nextTick(rest.at(-1), error);
};
