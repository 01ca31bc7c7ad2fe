import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/** Runs `work` unless the file `stamp` shows that it already ran on these input files and folders. */
export async function whenChanged(inputs, stamp, work) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn))
    hash.update(basename(file)).update(readFileSync(file));
  const digest = hash.digest('hex');

  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  await work();
  writeFileSync(stamp, digest);
}
