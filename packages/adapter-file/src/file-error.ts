import { SynodeError } from '@synode/core/internal/diagnostics';
import { messageOf } from '@synode/core/internal/utils';

const NOT_ALLOWED = 'Change its permissions, or use another path.';
const FILE_IN_THE_WAY = 'A file is where a folder should be. Use another path.';

const ADVICE = new Map([
  ['ENOSPC', 'Free some space, or use another disk.'],
  ['EACCES', NOT_ALLOWED],
  ['EPERM', NOT_ALLOWED],
  ['EISDIR', "Name a file, or pass partition: 'daily' to write into a folder."],
  ['ENOTDIR', FILE_IN_THE_WAY],
  ['EEXIST', FILE_IN_THE_WAY],
]);

/** Says which file failed, why, and what to do. */
export function fileError(path: string, cause: unknown): SynodeError {
  const advice = ADVICE.get((cause as NodeJS.ErrnoException).code ?? '');
  const message = `FileAdapter could not write to ${path}: ${messageOf(cause)}`;
  return new SynodeError(advice ? `${message}. ${advice}` : message, { cause });
}
