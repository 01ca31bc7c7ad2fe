// npm run bench: prints the tables of docs/performance.md. Add the name of a part, as in `-- reading`, for only that.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { generating } from './generating.js';
import { learning } from './learning.js';
import { median } from './measure.js';
import { pacing } from './pacing.js';
import { reading } from './reading.js';

const folder = mkdtempSync(join(tmpdir(), 'synode-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const PARTS = { generating, pacing, reading, learning };
const [speed, figures] = [{}, []];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (!(name in PARTS))
    throw new Error(`There is no part ${name}. Pass one of ${Object.keys(PARTS).join(', ')}.`);
  const part = await PARTS[name](folder);
  Object.assign(speed, part.speed);
  figures.push(...part.figures);
}

function printTable(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
printTable(
  ['Case', 'Events a second'],
  Object.entries(speed).map(([label, rates]) => [
    label,
    Number(median(rates).toPrecision(3)).toLocaleString('en'),
  ]),
);
printTable(
  ['Figure', 'Measured', 'Must', 'Aim', 'Result'],
  figures.map(({ figure, value, must, aim, meets }) => [
    figure,
    value.toPrecision(3),
    must,
    aim ?? '',
    !meets(must) ? 'MUST MISSED' : !aim ? 'met' : meets(aim) ? 'aim met' : 'aim missed',
  ]),
);
if (!figures.every(({ meets, must }) => meets(must))) process.exitCode = 1;
