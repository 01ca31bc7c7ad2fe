// Tells `fromSchema` what to draw for a JSON Schema. It need not be exact, since each value is validated.
import {
  anyString,
  type Format,
  type SelfDescribingSchema,
  type Spec,
} from '@synode/core/internal/validation';
import type { Issue } from './issues.ts';
import type { Lookup, Node, Subschema, TYPES } from './keywords.ts';

type Type = (typeof TYPES)[number];
type Check = (schema: Subschema, value: unknown) => Issue[];

const FORMATS = new Map<unknown, Format>([
  ...['date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'url', 'uuid'].map(
    (format) => [format, { format }] as const,
  ),
  ...['uri', 'uri-reference', 'iri'].map((name) => [name, { format: 'url' }] as const),
  ['date-time', { format: 'datetime' }],
  ['time', { format: 'regex', pattern: /^[01]\d:[0-5]\d:[0-5]\dZ$/ }],
]);

/** The keywords that show which type a schema without `type` is for. */
const SIGNS: [Type, RegExp][] = [
  ['object', /properties$|^required$/i],
  ['array', /items$|^contains$/i],
  ['number', /imum$|^multipleOf$/],
];

/** The schemas for drawing from the nodes of one plan. */
export class Drawables {
  readonly #lookup: Lookup;
  readonly #check: Check;
  readonly #ids = new Map<Subschema, number>();
  /** `fromSchema` notices a recursion by meeting the same schema again. */
  readonly #known = new Map<string, SelfDescribingSchema>();

  constructor(lookup: Lookup, check: Check) {
    this.#lookup = lookup;
    this.#check = check;
  }

  /** For a value that passes all of `schemas`. `type` is for a schema that names none. */
  of(schemas: readonly Subschema[], type: Type = 'string'): SelfDescribingSchema {
    const key =
      schemas
        .map((schema) => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1)
        .join() + type;
    const known =
      this.#known.get(key) ??
      described(
        () => this.#specOf(schemas, new Set(), type),
        (value) => schemas.flatMap((schema) => this.#check(schema, value)),
      );
    this.#known.set(key, known);
    return known;
  }

  /** Each schema, and all that it includes by `$ref` and `allOf`. */
  #flatten(schemas: readonly Subschema[]): Subschema[] {
    const all = new Set(schemas);
    for (const node of all) {
      if (typeof node === 'boolean') continue;
      for (const inner of [this.#lookup[node.$ref ?? ''] ?? true, ...(node.allOf ?? [])])
        all.add(inner);
    }
    return [...all];
  }

  /** `chosen` has the nodes for which an alternative has been added to `schemas`. */
  #specOf(schemas: readonly Subschema[], chosen: ReadonlySet<unknown>, fallback: Type): Spec {
    const all = this.#flatten(schemas);
    if (all.includes(false)) return { kind: 'values', values: [] };
    const nodes = all.filter((node) => typeof node === 'object');
    const choose = (marks: unknown[], alternatives: Subschema[][]): Spec =>
      union(
        alternatives.map(
          (added) => () =>
            this.#specOf([...schemas, ...added], new Set([...chosen, ...marks]), fallback),
        ),
      );

    const values = nodes.map((node) => ('const' in node ? [node.const] : node.enum)).find(Boolean);
    if (values) {
      const passes = (value: unknown): boolean =>
        nodes.every((node) => this.#check(node, value).length === 0);
      return { kind: 'values', values: values.filter(passes) };
    }
    const list = nodes
      .flatMap(({ anyOf, oneOf }) => [anyOf, oneOf])
      .find((one) => one?.length && !chosen.has(one));
    if (list)
      return choose(
        [list],
        list.map((member) => [member]),
      );
    // All conditions are one choice, since a plan's variants exclude each other.
    const conditions = nodes.filter((node) => node.if !== undefined && !chosen.has(node));
    if (conditions.length > 0) {
      const cases = conditions.map((node) => [node.if ?? true, node.then ?? true]);
      return choose(conditions, [...cases, conditions.map((node) => node.else ?? true)]);
    }

    const types = typesOf(nodes, fallback);
    const [only, ...others] = types.filter((type) => type !== 'null');
    if (!only) return { kind: 'values', values: types.map(() => null) };
    const read = (): Spec =>
      others.length > 0
        ? union([only, ...others].map((type) => () => this.#ofType(type, nodes)))
        : this.#ofType(only, nodes);
    return types.includes('null') ? { kind: 'nullable', inner: described(read) } : read();
  }

  #ofType(type: Type, nodes: readonly Node[]): Spec {
    const each = <Key extends keyof Node>(key: Key): NonNullable<Node[Key]>[] =>
      nodes.flatMap((node) =>
        node[key] === undefined ? [] : [node[key] as NonNullable<Node[Key]>],
      );
    const size = (unit: 'Length' | 'Items' | 'Properties'): { min: number; max: number } => ({
      min: Math.max(0, ...each(`min${unit}`)),
      max: Math.min(...each(`max${unit}`)),
    });
    switch (type) {
      case 'string': {
        const patterns = each('pattern').map((source) => ({
          format: 'regex',
          pattern: new RegExp(source, 'u'),
        }));
        const formats = each('drawnFormat').flatMap((name) => FORMATS.get(name) ?? []);
        return { ...anyString(), ...size('Length'), formats: [...formats, ...patterns] };
      }
      case 'integer':
      case 'number':
        return {
          kind: 'number',
          min: Math.max(...each('minimum'), ...each('exclusiveMinimum')),
          max: Math.min(...each('maximum'), ...each('exclusiveMaximum')),
          step: each('multipleOf')[0] ?? (type === 'integer' ? 1 : undefined),
        };
      case 'array': {
        const [tuple] = each('prefixItems');
        if (tuple) return { kind: 'tuple', items: tuple.map((item) => this.of([item])) };
        return {
          kind: 'array',
          item: this.of([...each('items'), ...each('contains')]),
          ...size('Items'),
        };
      }
      case 'object': {
        const required = each('required').flat();
        const keys = new Set([...each('properties').flatMap(Object.keys), ...required]);
        const others = [...each('additionalProperties'), ...each('unevaluatedProperties')];
        const [pattern, value] =
          each('patternProperties').flatMap((map) => Object.entries(map))[0] ?? [];
        if (keys.size === 0 && size('Properties').min > 0) {
          const key = this.of([{ type: ['string'], pattern }, ...each('propertyNames')]);
          return {
            kind: 'record',
            key,
            value: this.of(value === undefined ? others : [value]),
            ...size('Properties'),
          };
        }
        const fields = [...keys].map((key) => {
          const field = this.of(nodes.flatMap((node) => schemasOfKey(node, key)));
          return [key, required.includes(key) ? field : optional(field)] as const;
        });
        return {
          kind: 'object',
          fields: Object.fromEntries(fields),
          open: !others.includes(false) || pattern !== undefined,
        };
      }
      default:
        return { kind: 'values', values: [true, false] };
    }
  }
}

function schemasOfKey(
  { properties = {}, patternProperties = {}, additionalProperties }: Node,
  key: string,
): Subschema[] {
  const own = Object.entries(patternProperties).flatMap(([pattern, schema]) =>
    new RegExp(pattern, 'u').test(key) ? [schema] : [],
  );
  if (Object.hasOwn(properties, key)) own.push(properties[key] as Subschema);
  return own.length > 0 || additionalProperties === undefined ? own : [additionalProperties];
}

function typesOf(nodes: readonly Node[], fallback: Type): Type[] {
  const lists = nodes.flatMap(({ type }) => (type ? [type] : []));
  if (lists.length === 0) {
    const keywords = nodes.flatMap(Object.keys);
    return [
      SIGNS.find(([, sign]) => keywords.some((keyword) => sign.test(keyword)))?.[0] ?? fallback,
    ];
  }
  const allows = (list: Type[], type: Type): boolean =>
    list.includes(type) || (type === 'integer' && list.includes('number'));
  return [...new Set(lists.flat())].filter((type) => lists.every((list) => allows(list, type)));
}

/** One with no `check` accepts any value, and leaves it to the schema around it to draw again. */
function described(
  readSpec: () => Spec,
  check: (value: unknown) => readonly Issue[] = () => [],
): SelfDescribingSchema {
  return { '~standard': {}, readSpec, safeParse: (value) => ({ error: { issues: check(value) } }) };
}

const union = (members: (() => Spec)[]): Spec => ({
  kind: 'union',
  members: members.map((read) => described(read)),
});

function optional(inner: SelfDescribingSchema): SelfDescribingSchema {
  return {
    ...described(() => ({ kind: 'optional', inner })),
    safeParse: (value) => (value === undefined ? {} : inner.safeParse(value)),
  };
}
