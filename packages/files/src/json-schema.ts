import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { isPlainObject } from '@synode/core/internal/utils';
import { Reporter } from './reporter.ts';
import {
  type JsonSchema,
  type JsonSchemaOptions,
  SCHEMA_OPTIONS,
  SchemaSet,
} from './schema/schema-set.ts';

/** The result of `z.toJSONSchema` is a document, and has a `~standard` that is not enumerable. */
const documentRule = rules.custom(
  'a JSON Schema, as an object; for a file, use readPlan, and a Zod schema needs no wrapping',
  (value) =>
    typeof value === 'boolean' ||
    (isPlainObject(value) && !Object.keys(value).includes('~standard')),
);

/**
 * Makes a Standard Schema of a JSON Schema, of draft 4 to 2020-12. It never fetches a `$ref`.
 * `Payload` is not compared with the document.
 *
 * @example
 * ```ts
 * import { collect } from '@synode/core';
 * import { jsonSchema } from '@synode/files';
 * import { shop } from '@synode/fixtures';
 *
 * const purchase = jsonSchema({
 *   type: 'object',
 *   properties: { total: { type: 'number', exclusiveMinimum: 0 } },
 *   required: ['total'],
 * });
 * collect(shop.journeys, { users: 20, seed: 1, eventSchema: { purchase } });
 * ```
 */
export function jsonSchema<Payload = Record<string, unknown>>(
  document: object | boolean,
  options: JsonSchemaOptions = {},
): JsonSchema<Payload> {
  checkValue('jsonSchema: the document', document, documentRule);
  checkOptions('jsonSchema', options, SCHEMA_OPTIONS);
  const reporter = new Reporter('jsonSchema');
  reporter.place = { name: 'the document' };
  const schemas = new SchemaSet(options, reporter.warn);
  try {
    schemas.addDocument(document);
    return schemas.toStandard(document);
  } catch (error) {
    throw reporter.located(error);
  } finally {
    reporter.printWarnings();
  }
}
