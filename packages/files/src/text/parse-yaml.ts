import { LIMITS, requireHeap } from '../limits.ts';
import { Problem, reasonOf } from '../problem.ts';
import { checkDepth, checkValueCount } from './parse-json.ts';

/** The documents of a YAML file, within the limits. Dates and words such as `yes` stay text. */
export async function parseYaml(text: string): Promise<unknown[]> {
  const { CORE_SCHEMA, loadAll, mergeTag } = await import('js-yaml');
  requireHeap(text.length * 100, 'this YAML', 'Split it into several files');
  let documents;
  try {
    documents = loadAll(text, {
      schema: CORE_SCHEMA.withTags(mergeTag),
      maxDepth: LIMITS.depth,
      maxTotalMergeKeys: LIMITS.recordValues / 10,
    });
  } catch (cause) {
    const { reason, mark } = cause as {
      reason?: string;
      mark?: { line: number };
    };
    throw new Problem(`It is not valid YAML (${reasonOf(reason ?? cause)}). Fix the file.`, {
      line: mark && mark.line + 1,
      cause,
    });
  }

  // The parser shares what an alias stands for, so a few lines can hold billions of values.
  let count = 0;
  (function visit(value: unknown, depth: number): void {
    checkValueCount(++count, 'Each YAML alias counts as all that it stands for. Use fewer.');
    if (typeof value !== 'object' || value === null) return;
    checkDepth(depth);
    for (const item of Object.values(value)) visit(item, depth + 1);
  })(documents, 0);
  return documents;
}
