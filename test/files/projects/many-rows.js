// node many-rows.js <function> <format> <rows>: reads rows that are made as they are read.
import { SynodeError } from '@synode/core';
import * as files from '@synode/files';

const [name, format, rows] = process.argv.slice(2);

const timeOf = (row) => 1774429200 + row;
const json = (row) => `{"event":"view","user_id":"u${row}","ts":${timeOf(row)},"n":${row}}`;
const [head, lineOf, end] = {
  csv: ['event,user_id,ts,n\n', (row) => `view,"u${row}",${timeOf(row)},${row}\n`, ''],
  jsonl: ['', (row) => `${json(row)}\n`, ''],
  json: ['[', (row) => `${row > 0 ? ',' : ''}${json(row)}`, ']'],
}[format];

async function* text() {
  yield head;
  for (let first = 0; first < rows; first += 1000) {
    yield Array.from({ length: 1000 }, (_, index) => lineOf(first + index)).join('');
  }
  yield end;
}

try {
  let count = 0;
  for await (const { payload } of await files[name](text())) if (payload.n === count) count++;
  console.log(count);
} catch (error) {
  if (!(error instanceof SynodeError)) throw error;
  console.log(`Refused: ${error.message}`);
}
