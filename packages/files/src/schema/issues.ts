import { type OutputUnit, validate } from '@cfworker/json-schema';
import { nearest, show } from '@synode/core/internal/utils';
import type { Lookup, Node, Subschema } from './keywords.ts';
import { MESSAGES } from './messages.ts';
import { keyOf } from './references.ts';

type Path = (string | number)[];

/** An issue as Zod 4 has it. Those of a union's alternatives have paths that start at the union. */
export interface Issue {
  readonly code: string;
  readonly path: Path;
  readonly message: string;
  readonly errors?: Issue[][];
}

/** The keywords that apply a schema to some of a value's keys or items. */
const FOR_MEMBERS = new Set([
  ...[
    'properties',
    'patternProperties',
    'additionalProperties',
    'unevaluatedProperties',
    'propertyNames',
  ],
  ...['prefixItems', 'items', 'unevaluatedItems'],
]);

/** The library judges a value. This only words its verdict, field by field. */
export class Judge {
  readonly #lookup: Lookup;

  constructor(lookup: Lookup) {
    this.#lookup = lookup;
  }

  /** What is wrong with a JSON value: nothing if, and only if, the library passes it. */
  issuesOf(schema: Subschema, value: unknown, path: Path = []): Issue[] {
    const { valid, errors } = validate(
      value,
      schema as boolean,
      '2019-09',
      this.#lookup as never,
      false,
    );
    if (valid) return [];
    if (typeof schema === 'boolean')
      return [{ code: 'custom', path, message: 'Invalid input: no value is allowed here' }];

    const issues: Issue[] = [];
    const explained = new Set<string>();
    for (const [index, { keyword, keywordLocation }] of errors.entries()) {
      // The others are inside one of this schema's keywords.
      if (keyword === 'false' || keywordLocation.lastIndexOf('/') !== 1) continue;
      if (FOR_MEMBERS.has(keyword))
        issues.push(...this.#ofMember(schema, keyword, value, errors[index + 1], path, issues));
      else if (!explained.has(keyword))
        issues.push(...this.#ofKeyword(schema, keyword, value, path));
      explained.add(keyword);
    }
    // A value of the wrong type also fails an enum, which says nothing more.
    const [first = { code: 'custom', path, message: errors[0]?.error ?? 'Invalid input' }] = issues;
    return issues.length === 0 || (first.code === 'invalid_type' && first.path === path)
      ? [first]
      : distinct(issues);
  }

  #ofKeyword(node: Node, keyword: string, value: unknown, path: Path): Issue[] {
    const all = (schemas: readonly (Subschema | undefined)[] = []): Issue[] =>
      schemas.flatMap((schema) => this.issuesOf(schema ?? true, value, path));
    const has = (key: string): boolean => Object.hasOwn(value as object, key);
    const present = <T>(byKey: Record<string, T> = {}): T[] =>
      Object.entries(byKey).flatMap(([key, it]) => (has(key) ? [it] : []));
    const missing = (keys: readonly string[] = []): Issue[] =>
      keys
        .filter((key) => !has(key))
        .map((key) => this.#missing(node.properties?.[key], [...path, key]));

    switch (keyword) {
      case '$ref':
        return all([this.#lookup[node.$ref ?? '']]);
      case 'allOf':
        return all(node.allOf);
      case 'if':
        return all([all([node.if]).length === 0 ? node.then : node.else]);
      case 'dependentSchemas':
        return all(present(node.dependentSchemas));
      case 'required':
        return missing(node.required);
      case 'dependentRequired':
        return missing(present(node.dependentRequired).flat());
      case 'anyOf':
      case 'oneOf': {
        const errors = (node[keyword] ?? []).map((schema) => this.issuesOf(schema, value));
        const passed = errors.filter(({ length }) => length === 0).length;
        const message = `Invalid input: expected ${keyword === 'oneOf' ? 'exactly ' : ''}one of ${errors.length} alternatives to match, but ${passed} do`;
        return [
          passed > 0
            ? { code: 'custom', path, message }
            : { code: 'invalid_union', path, message, errors },
        ];
      }
      default: {
        const [code, message] = MESSAGES[keyword as keyof Node]?.(node, value) ?? [];
        return code && message ? [{ code, path, message }] : [];
      }
    }
  }

  /** The library follows the error of such a keyword with one that is at, or inside, the member. */
  #ofMember(
    node: Node,
    keyword: string,
    value: unknown,
    next: OutputUnit | undefined,
    path: Path,
    earlier: readonly Issue[],
  ): Issue[] {
    const name = keyOf(next?.instanceLocation.split('/')[1] ?? '');
    const key = Array.isArray(value) ? Number(name) : name;
    const at = [...path, key];
    const member: unknown = Reflect.get(value as object, key);
    if (keyword === 'propertyNames') {
      return this.issuesOf(node.propertyNames ?? true, key, at).map((issue) => ({
        ...issue,
        code: 'invalid_key',
        message: `Invalid key ${show(key)}. ${issue.message}`,
      }));
    }
    // A key whose value fails its own schema also counts as unevaluated.
    if (
      keyword === 'unevaluatedProperties' &&
      earlier.some((issue) => issue.path[path.length] === key)
    )
      return [];

    const schemas =
      keyword === 'patternProperties'
        ? Object.entries(node.patternProperties ?? {}).flatMap(([pattern, schema]) =>
            new RegExp(pattern, 'u').test(name) ? [schema] : [],
          )
        : [
            keyword === 'properties' || keyword === 'prefixItems'
              ? (Reflect.get(node[keyword] ?? {}, key) as Subschema)
              : (node[keyword as 'items'] ?? true),
          ];
    if (schemas[0] !== false || typeof key === 'number')
      return schemas.flatMap((schema) => this.issuesOf(schema, member, at));
    const guess = nearest(
      name,
      Object.keys(node.properties ?? {}).filter(
        (one) => one !== name && !Object.hasOwn(value as object, one),
      ),
    );
    const message = `Unrecognized key: ${show(name)}${guess ? `. Did you mean ${show(guess)}?` : ''}`;
    return [{ code: 'unrecognized_keys', path: at, message }];
  }

  #missing(schema: Subschema | undefined, path: Path): Issue {
    const own = typeof schema === 'object' ? schema : {};
    const target = this.#lookup[own.$ref ?? ''];
    const node = { ...(typeof target === 'object' && target), ...own };
    const [code, message] =
      MESSAGES[node.enum ? 'enum' : 'const' in node ? 'const' : 'type']?.(node, undefined) ?? [];
    const isKnown = node.enum ?? node.type ?? 'const' in node;
    return isKnown && code && message
      ? { code, path, message }
      : {
          code: 'invalid_type',
          path,
          message: 'Invalid input: expected a value, received undefined',
        };
  }
}

/** Two rules may ask for the same. */
function distinct(issues: readonly Issue[]): Issue[] {
  return [
    ...new Map(
      issues.map((issue) => [JSON.stringify([issue.path, issue.message]), issue]),
    ).values(),
  ];
}
