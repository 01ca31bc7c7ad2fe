import { isRecord } from '@synode/core/internal/utils';

/** What a failing test prints: a POSIX shell command that runs `npx` with these arguments. */
export function replayNote(base: string, args: readonly string[]): string {
  return `Replay this test with:\nSYNODE_SEED=${quote(base)} npx ${args.map(quote).join(' ')}`;
}

/** A regular expression, on one printable line, that matches `text` as it stands. */
export function escapePattern(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(
      /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

function quote(word: string): string {
  // zsh expands a leading "=".
  return /^[\w./-][\w./:=@+-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

// Read once, since a test may change folder. A browser has none.
const cwd = (globalThis as { process?: Partial<NodeJS.Process> }).process?.cwd?.();

/** An absolute path as a command names it, from the folder in which the runner was started. */
export function pathArgument(path: string, folder: string | undefined = cwd): string {
  if (folder === undefined) return path;
  const from = segmentsOf(folder);
  const to = segmentsOf(path);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const relative = [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
  return relative.startsWith('-') ? `./${relative}` : relative;
}

function segmentsOf(path: string): string[] {
  return path.split(/[\\/]/).filter(Boolean);
}

const FIRST_FRAME = /\n\s+at .*:\d+:\d+|\n\s+at .*<anonymous>|$/;

/**
 * Adds a paragraph, once, to an error's message and to its stack: some reporters print one and
 * some the other. False when it could not, as for a thrown string or a frozen error.
 */
export function appendNote(error: unknown, note: string): boolean {
  if (!isRecord(error) || typeof error.message !== 'string') return false;
  const { message, stack } = error;
  if (message.includes(note)) return true;

  const withNote = (text: string): string =>
    text.replace(FIRST_FRAME, (frame) => `\n\n${note}\n${frame}`);
  return (
    Reflect.set(error, 'message', withNote(message)) &&
    (typeof stack !== 'string' || Reflect.set(error, 'stack', withNote(stack)))
  );
}
