// Packs every built package into one folder: the argument, or out/tarballs.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './workspaces.js';

// `npm run` moves to the root, but a relative folder means one where the user stands.
const [argument] = process.argv.slice(2);
const folder = argument
  ? resolve(process.env.INIT_CWD ?? '.', argument)
  : join(root, 'out', 'tarballs');

mkdirSync(folder, { recursive: true });
const packed = execFileSync(
  'npm',
  ['pack', '--workspaces', '--json', '--pack-destination', folder],
  { cwd: root, encoding: 'utf8' },
);
for (const { filename } of JSON.parse(packed)) console.log(join(folder, filename));
