// Prints each distinct copy of core that the named packages resolve.
const { createRequire } = require('node:module');

const cores = process.argv
  .slice(2)
  .map((name) => createRequire(require.resolve(`${name}/package.json`)).resolve('@synode/core'));
console.log([...new Set(cores)].join('\n'));
