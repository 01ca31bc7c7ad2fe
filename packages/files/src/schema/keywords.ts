import { type Rule, rules } from '@synode/core/internal/diagnostics';
import { isRecord } from '@synode/core/internal/utils';

export const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'] as const;

/** A JSON Schema in the terms of draft 2019-09, with only the keywords that assert something. */
export interface Node {
  /** A key of the `Lookup`. */
  $ref?: string;
  type?: (typeof TYPES)[number][];
  const?: unknown;
  enum?: unknown[];
  allOf?: Subschema[];
  anyOf?: Subschema[];
  oneOf?: Subschema[];
  not?: Subschema;
  if?: Subschema;
  then?: Subschema;
  else?: Subschema;

  properties?: Record<string, Subschema>;
  patternProperties?: Record<string, Subschema>;
  additionalProperties?: Subschema;
  unevaluatedProperties?: Subschema;
  propertyNames?: Subschema;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Subschema>;
  minProperties?: number;
  maxProperties?: number;

  prefixItems?: Subschema[];
  items?: Subschema;
  unevaluatedItems?: Subschema;
  contains?: Subschema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;

  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;

  minLength?: number;
  maxLength?: number;
  pattern?: string;
  /** Only where formats are checked. */
  format?: string;
  /** The `format` for `fromSchema`, which follows one even where it is not checked. */
  drawnFormat?: string;
}

export type Subschema = Node | boolean;

/** What each `$ref` points to. */
export type Lookup = Record<string, Subschema>;

/** The keywords whose value is a schema, a list of them, or a map of them. */
export const ONE_SCHEMA = [
  ...['not', 'if', 'then', 'else', 'additionalProperties', 'unevaluatedProperties'],
  ...['propertyNames', 'items', 'unevaluatedItems', 'contains'],
];
export const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
export const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];

const number = rules.custom('a number', (value) => Number.isFinite(value));
const count = rules.custom(
  'a whole number of 0 or more',
  (value) => Number.isInteger(value) && (value as number) >= 0,
);
const text = rules.custom('text', (value) => typeof value === 'string');
const names = rules.custom('a list of names', rules.listOf(text).test);
const each = (keywords: string[], rule: Rule): [string, Rule][] =>
  keywords.map((keyword) => [keyword, rule]);

/** What each keyword's value must be. A validator takes some wrong values for no rule at all. */
export const KEYWORD_RULES: ReadonlyMap<string, Rule> = new Map([
  ...each([...ONE_SCHEMA, 'const'], rules.anything),
  ...each([...SCHEMA_LISTS, 'enum'], rules.array),
  ...each(SCHEMA_MAPS, rules.object),
  ...each(['$ref', 'pattern', 'format'], text),
  ...each(['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'], number),
  ...each(
    ['Length', 'Items', 'Contains', 'Properties'].flatMap((it) => [`min${it}`, `max${it}`]),
    count,
  ),
  ['multipleOf', rules.positive],
  ['uniqueItems', rules.boolean],
  ['required', names],
  [
    'dependentRequired',
    rules.custom(
      'lists of names',
      (value) => isRecord(value) && Object.values(value).every(names.test),
    ),
  ],
  [
    'type',
    rules.custom(`one or more of ${TYPES.join(', ')}`, (value) =>
      rules.listOf(rules.oneOf(...TYPES)).test([value].flat()),
    ),
  ],
]);

/** The same schema with what older drafts, OpenAPI and vendors write in the terms of draft 2019-09. */
export function modernized(schema: Record<string, unknown>): Record<string, unknown> {
  const result = { ...schema };
  // In a YAML list, a bare `null` is the value, where its name was meant.
  if (Array.isArray(schema.type)) result.type = schema.type.map((one: unknown) => one ?? 'null');
  const types = [result.type].flat();
  if (types.includes('any') || types.length === 0) result.type = undefined;
  else if (schema.nullable === true && schema.type !== undefined) result.type = [...types, 'null'];

  for (const [flag, limit] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (typeof schema[flag] !== 'boolean') continue;
    result[flag] = schema[flag] ? schema[limit] : undefined;
    if (schema[flag]) result[limit] = undefined;
  }
  if (Array.isArray(schema.items))
    [result.prefixItems, result.items] = [schema.items, schema.additionalItems];
  if (isRecord(schema.dependencies)) {
    const entries = Object.entries(schema.dependencies);
    result.dependentRequired ??= Object.fromEntries(entries.filter(([, it]) => Array.isArray(it)));
    result.dependentSchemas ??= Object.fromEntries(entries.filter(([, it]) => !Array.isArray(it)));
  }
  return result;
}

/** The validator compiles a pattern with the `u` flag, which refuses escapes such as `\-` and `\_`. */
export function unicodePattern(pattern: string): string | undefined {
  const escaped = (character: string): string =>
    `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
  const lenient = pattern.replace(
    /\\([^\da-z])|(\\[dsw])-(?!\])|\\[pu]\{\w+\}|\\.|\{\d+(?:,\d*)?\}|([{}])/gisu,
    (match, punctuation?: string, set?: string, brace?: string) =>
      set ? set + escaped('-') : (punctuation ?? brace) ? escaped(punctuation ?? match) : match,
  );
  return [pattern, lenient].find((source) => {
    try {
      return new RegExp(source, 'u').unicode;
    } catch {
      return false;
    }
  });
}
