// node read.js <function> <path> [options as JSON]: prints what was read, or the refusal.
import { SynodeError } from '@synode/core';
import * as files from '@synode/files';

const [name, path, options = '{}'] = process.argv.slice(2);
try {
  const result = await files[name](path, JSON.parse(options));
  if (name !== 'streamEvents') console.log(JSON.stringify(result));
  else for await (const event of result) console.log(event.name);
} catch (error) {
  if (!(error instanceof SynodeError)) throw error;
  console.log(`Refused: ${error.message}`);
}
