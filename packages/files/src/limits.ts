import { formatCount, freeHeap } from '@synode/core/internal/utils';
import { Problem } from './problem.ts';

/** What is refused, so that no file can fill the memory or take hours. The docs list them. */
export const LIMITS = {
  /** In a line, a row, an item of a JSON array, or a plan. */
  recordCharacters: 16_000_000,
  /** In the same. A YAML alias counts as all that it stands for. */
  recordValues: 2_000_000,
  depth: 200,
  columns: 20_000,
  /** Deflate can reach 1,032. Logs of events are between 5 and 100. */
  compressionRatio: 500,
  /** The ratio counts from this size. */
  freelyUnpackedBytes: 32_000_000,
  archiveDepth: 4,
  /** Of a workbook, a Parquet row group, or an archive that is not a file on disk. */
  bytesInMemory: 500_000_000,
  sheetCells: 50_000_000,
  rowsHeld: 5_000_000,
} as const;

/** Throws if `count` is over a limit. `subject` completes "… has more than". */
export function checkLimit(
  count: number,
  limit: keyof typeof LIMITS,
  { subject, unit, advice, line }: { subject: string; unit: string; advice: string; line?: number },
): void {
  if (count <= LIMITS[limit]) return;
  throw new Problem(
    `${subject} has more than ${formatCount(LIMITS[limit])} ${unit}, which is the limit. ${advice}`,
    { line },
  );
}

/** Throws unless Node's heap has room for `bytes` more. */
export function requireHeap(bytes: number, subject: string, advice: string): void {
  if (bytes <= freeHeap()) return;
  throw new Problem(
    `Node's heap has no room for ${subject}. ${advice}, or raise --max-old-space-size.`,
  );
}
