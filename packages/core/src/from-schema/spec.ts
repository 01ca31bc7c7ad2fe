/** What `fromSchema` asks of a schema. Zod 3, Zod 4 and Zod Mini all have it. */
export interface Schema<Input = unknown> {
  readonly '~standard': { readonly types?: { readonly input: Input } | undefined };
  safeParse(value: unknown): {
    data?: unknown;
    error?: { issues: readonly { path: readonly PropertyKey[]; message: string }[] } | undefined;
  };
}

/** A schema of another kind than Zod's, which says by itself what to draw. */
export interface SelfDescribingSchema extends Schema {
  readSpec(): Spec;
}

/** Where a schema of `@synode/files` keeps its `SelfDescribingSchema`. */
export const DRAWABLE: unique symbol = Symbol.for('synode.drawable');

/** Inclusive limits. A draw on an exclusive limit fails its check and is drawn again. */
export interface Bounds {
  min: number;
  max: number;
}

/** A named kind of string, such as `email`, with the options that Zod 4 gives it. */
export interface Format {
  format: string;
  pattern?: RegExp;
  precision?: number | null;
  version?: string;
  alg?: string;
  protocol?: RegExp;
  hostname?: RegExp;
}

export interface StringSpec extends Bounds {
  kind: 'string';
  formats: Format[];
  prefix: string;
  infix: string;
  suffix: string;
  upperCase: boolean;
}

export interface NumberSpec extends Bounds {
  kind: 'number' | 'bigint' | 'date';
  step?: number;
}

export interface ObjectSpec {
  kind: 'object';
  fields: Readonly<Record<string, Schema>>;
  /** Whether keys beyond `fields` are allowed. */
  open: boolean;
}

/**
 * What to draw for a schema, in terms common to Zod 3 and 4, so that both give the same data.
 * It need not be exact: the schema itself validates every value.
 */
export type Spec =
  | StringSpec
  | NumberSpec
  | ObjectSpec
  | { kind: 'values'; values: readonly unknown[] }
  | { kind: 'optional' | 'nullable'; inner: Schema }
  | ({ kind: 'array' | 'set'; item: Schema } & Bounds)
  | ({ kind: 'record' | 'map'; key: Schema; value: Schema } & Bounds)
  | { kind: 'tuple'; items: readonly Schema[] }
  | { kind: 'template'; parts: readonly unknown[] }
  | { kind: 'union' | 'intersection' | 'pipe'; members: readonly Schema[] }
  | { kind: 'unsupported'; type: string };

export type SpecOf = (schema: Schema) => Spec;

export const anyString = (): StringSpec => ({
  kind: 'string',
  min: 0,
  max: Infinity,
  formats: [],
  prefix: '',
  infix: '',
  suffix: '',
  upperCase: false,
});

const CONSTANTS = new Map<string, unknown[]>([
  ['boolean', [true, false]],
  ['nan', [NaN]],
  ['never', []],
  ['null', [null]],
  ['undefined', [undefined]],
  ['void', [undefined]],
]);

/** The spec of a type that has no options, by its name in lower case. */
export function plainSpec(type: string): Spec {
  if (type === 'any' || type === 'unknown') return anyString();
  const values = CONSTANTS.get(type);
  return values ? { kind: 'values', values } : { kind: 'unsupported', type };
}

/** Sorted, since Zod 4 moves the members of an enum that look like numbers to the front. */
export const oneOf = (values: Iterable<unknown>): Spec => ({
  kind: 'values',
  values: [...new Set(values)].sort(),
});

/** The spec without the `optional`s around it. */
export function required(spec: Spec, specOf: SpecOf): Spec {
  return spec.kind === 'optional' ? required(specOf(spec.inner), specOf) : spec;
}

/** The spec of a record with every key that `key` allows, if those can be listed. */
export function fullRecord(key: Schema, value: Schema, specOf: SpecOf): ObjectSpec | undefined {
  const choices = (spec: Spec): Spec[] =>
    spec.kind === 'union' ? spec.members.map(specOf).flatMap(choices) : [spec];
  const all = choices(specOf(key));
  if (!all.every((spec) => spec.kind === 'values')) return undefined;
  const entries = all.flatMap(({ values }) => values.map((name) => [String(name), value] as const));
  return { kind: 'object', fields: Object.fromEntries(entries), open: false };
}
