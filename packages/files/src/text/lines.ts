import { checkLimit } from '../limits.ts';

export const LINE_END = /\r\n?|\n/;

/** How often `part` is in `text`. */
export function countOf(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** How many line ends of any kind `text` has. */
export function countLineEnds(text: string): number {
  const count = countOf(text, '\n');
  return text.includes('\r') ? count + countOf(text, '\r') - countOf(text, '\r\n') : count;
}

/** Throws if the record that starts at `line` is too long. */
export function checkLength(length: number, line: number | undefined, advice: string): void {
  checkLimit(length, 'recordCharacters', { subject: 'It', unit: 'characters', advice, line });
}

/**
 * The same text, in chunks that each stop at a line end. `lineOf` gives the number of the first
 * line that has not been passed on.
 */
export async function* wholeLines(
  chunks: AsyncIterable<string>,
  lineOf: () => number,
): AsyncGenerator<string> {
  const advice = 'Check that each record has a line of its own.';
  let rest = '';
  for await (const chunk of chunks) {
    const first = chunk.search(/[\r\n]/);
    checkLength(rest.length + (first === -1 ? chunk.length : first), lineOf(), advice);
    // A carriage return at the very end may be half of a line end.
    const end = chunk.lastIndexOf('\n') + 1 || chunk.slice(0, -1).lastIndexOf('\r') + 1;
    if (end > 0) {
      yield rest + chunk.slice(0, end);
      rest = '';
    }
    rest += chunk.slice(end);
  }
  if (rest !== '') yield `${rest}\n`;
}
