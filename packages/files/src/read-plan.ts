import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { show } from '@synode/core/internal/utils';
import { type FilePath, pathOf, pathRule } from './bytes/sources.ts';
import { contentsOf } from './bytes/unpack.ts';
import { RuleFinder } from './plans/find-rules.ts';
import { newestOf } from './plans/rule.ts';
import { Problem } from './problem.ts';
import { Reporter } from './reporter.ts';
import {
  type JsonSchema,
  type JsonSchemaOptions,
  SCHEMA_OPTIONS,
  SchemaSet,
} from './schema/schema-set.ts';

/** The options of `readPlan`. */
export interface ReadPlanOptions extends JsonSchemaOptions {
  /** The encoding of a file with no byte order mark. Default: UTF-8, or else Windows-1252. */
  encoding?: string;
}

/**
 * Reads a tracking plan of Segment, RudderStack, Snowplow, Avo or Amplitude, or a folder of JSON
 * Schemas, as a schema for each event name. The newest version of a name wins.
 *
 * @example
 * ```ts
 * import { mkdirSync, writeFileSync } from 'node:fs';
 * import { collect } from '@synode/core';
 * import { readPlan } from '@synode/files';
 * import { shop } from '@synode/fixtures';
 *
 * mkdirSync('schemas', { recursive: true });
 * writeFileSync('schemas/purchase.yaml', 'type: object\nrequired: [total]\n');
 *
 * collect(shop.journeys, { users: 20, seed: 1, eventSchema: await readPlan('schemas') });
 * ```
 */
export async function readPlan(
  path: FilePath,
  options: ReadPlanOptions = {},
): Promise<Record<string, JsonSchema>> {
  checkValue('readPlan: the file or folder', path, pathRule);
  checkOptions('readPlan', options, { ...SCHEMA_OPTIONS, encoding: rules.text });
  const reporter = new Reporter('readPlan');
  const schemas = new SchemaSet(options, reporter.warn);
  const finder = new RuleFinder(schemas);
  try {
    for await (const content of contentsOf('readPlan', path)) {
      reporter.place = content;
      await finder.add(content, options.encoding, reporter.warn);
    }
    reporter.place = { name: pathOf(path) };
    const found = newestOf(finder.rules(pathOf(path)));
    if (found.length === 0) {
      throw new Problem(
        'It has no planned event. Pass a plan of Segment, RudderStack, Snowplow, Avo or Amplitude, JSON Schemas, or a schema for each name, as in { "buy": { "type": "object" } }.',
      );
    }
    const entries = found.map(({ name, schema, file }): [string, JsonSchema] => {
      reporter.place = { name: `${file}, event ${show(name)}` };
      return [name, schemas.toStandard(schema)];
    });
    return Object.fromEntries(entries);
  } catch (error) {
    throw reporter.located(error);
  } finally {
    reporter.printWarnings();
  }
}
