// Prints the unload table of docs/analytics.md. Run `npm run build` first.
// Usage: node bench/unload-table.js [repeats] [a pattern for the rows]
import { join } from 'node:path';
import { runPlaywright } from '../test/analytics/run-playwright.js';

const [repeats = '20', rows = '.'] = process.argv.slice(2);
const config = join(import.meta.dirname, 'unload');
const tests = await runPlaywright([`--config=${config}`, `--grep=${rows}`], {
  UNLOAD_REPEATS: repeats,
});
const errors = tests.flatMap((test) => test.errors);
const counts = tests
  .flatMap(({ annotations }) => annotations)
  .map(({ description }) => JSON.parse(description));

const distinct = (key) => [...new Set(counts.map((count) => count[key]))];
const total = (key) => counts.reduce((sum, count) => sum + count[key], 0);
const line = (cells) => console.log(`| ${cells.join(' | ')} |`);

line(['SDK, mode', ...distinct('column')]);
line(['---', ...distinct('column').map(() => '---')]);
for (const row of distinct('row')) {
  line([row, ...counts.filter((count) => count.row === row).map(({ cells }) => cells.join(', '))]);
}
console.log(`
Captured once / sent, in ${repeats} tries: before navigation, in pagehide, at page close.
Missed: ${total('missed')}. Captured twice: ${total('twice')}. Reached the vendor: ${total('leaked')}.`);
for (const message of errors) console.error(message);
if (errors.length + total('missed') + total('twice') > 0) process.exitCode = 1;
