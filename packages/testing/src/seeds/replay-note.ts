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
