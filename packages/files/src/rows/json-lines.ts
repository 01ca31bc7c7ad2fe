import type { Fields } from '@synode/trackers/internal';
import { LINE_END, wholeLines } from '../text/lines.ts';
import { addJson, type Batch } from './rows.ts';

/** Reads a JSON value from each line, so that a broken line spoils no other. */
export async function* jsonLines(chunks: AsyncIterable<string>): AsyncGenerator<Batch<Fields>> {
  let line = 1;
  for await (const text of wholeLines(chunks, () => line)) {
    const batch = { rows: [], lines: [] };
    const lines = text.split(text.includes('\r') ? LINE_END : '\n');
    lines.pop();
    for (const json of lines) {
      const trimmed = json.trim();
      if (trimmed !== '')
        addJson(batch, trimmed.endsWith(',') ? trimmed.slice(0, -1) : trimmed, line);
      line++;
    }
    yield batch;
  }
}
