import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/**
 * Runs `work`, unless the file `stamp` shows that it last succeeded on these `inputs` (files and
 * folders), and all of its `outputs` are still there.
 */
export async function whenChanged({ inputs, outputs = [], stamp }, work) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn)) {
    hash.update(relative(dirname(stamp), file)).update(readFileSync(file));
  }
  const digest = hash.digest('hex');
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) return;

  // Work that fails or is killed may already have deleted the earlier outputs.
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, digest);
}
