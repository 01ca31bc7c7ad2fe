import { Readable } from 'node:stream';
import type { Content } from '../bytes/unpack.ts';
import { BadRow, Problem, reasonOf } from '../problem.ts';
import { delimitedTable } from '../rows/delimited.ts';
import { workbookTable } from '../rows/workbook.ts';
import { decode } from '../text/decode.ts';
import { checkLength, countLineEnds } from '../text/lines.ts';
import { parseSchemaJson } from '../text/parse-json.ts';
import { parseYaml } from '../text/parse-yaml.ts';
import type { Warn } from '../reporter.ts';
import { amplitudeHeaderScore, amplitudeRules } from './amplitude-csv.ts';
import type { EventRule } from './rule.ts';

/** What a file of a plan holds: the documents of JSON or YAML, or the rules of a table. */
export interface PlanFile {
  readonly documents?: unknown[];
  readonly rules?: EventRule[];
}

/** Parses a file by its content. */
export async function readPlanFile(
  content: Content,
  encoding: string | undefined,
  warn: Warn,
): Promise<PlanFile> {
  if (content.kind === 'parquet') return {};
  if (content.kind === 'workbook') {
    const table = await workbookTable(
      content.name,
      content.members,
      undefined,
      amplitudeHeaderScore,
    );
    return { rules: table && (await amplitudeRules(table)) };
  }
  let text = '';
  for await (const chunk of decode(content.chunks, encoding, warn)) {
    checkLength((text += chunk).length, undefined, 'Split the plan into a folder of files.');
  }
  const start = text.slice(0, 64 * 1024);
  if (/^\s*(?:[[{]|\/[/*]|```)/.test(start)) return { documents: [parseDocument(text)] };
  if (
    /object.?type.*[,;\t|].*object.?name|object.?name.*[,;\t|].*object.?type/i.test(
      start.slice(0, 4096),
    )
  ) {
    const table = await delimitedTable(start, Readable.from([text]), amplitudeHeaderScore);
    const rules = table && (await amplitudeRules(table));
    if (rules) return { rules };
  }
  return { documents: await parseYaml(text) };
}

function parseDocument(text: string): unknown {
  try {
    return parseSchemaJson(text);
  } catch (error) {
    if (!(error instanceof BadRow)) throw error;
    const reason = reasonOf(error.cause);
    const [, position] = / position (\d+)/.exec(reason) ?? [];
    const line =
      position === undefined ? undefined : countLineEnds(text.slice(0, Number(position))) + 1;
    throw new Problem(`It is not valid JSON (${reason}). Fix the file.`, {
      line,
      cause: error.cause,
    });
  }
}
