import { isRecord } from '@synode/core/internal';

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
