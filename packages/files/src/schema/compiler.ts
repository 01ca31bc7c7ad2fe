import { format as FORMATS } from '@cfworker/json-schema';
import { isRecord, show } from '@synode/core/internal/utils';
import { Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import {
  KEYWORD_RULES,
  type Lookup,
  modernized,
  type Node,
  ONE_SCHEMA,
  SCHEMA_LISTS,
  SCHEMA_MAPS,
  type Subschema,
  unicodePattern,
} from './keywords.ts';
import { References } from './references.ts';
import { adviceOn } from './unknown-keys.ts';

const IGNORED = { verb: 'ignored', noun: 'key', rest: ' of a schema' };
/** The validator would pass over these in silence. */
const UNSUPPORTED = ['$dynamicRef', '$recursiveRef'];

/** Checks JSON Schemas, and copies them to one dialect with every `$ref` resolved. */
export class Compiler {
  readonly references = new References();
  readonly lookup: Lookup = {};
  readonly #checksFormats: boolean;
  readonly #warn: Warn;
  readonly #nodes = new Map<object, Node>();
  readonly #keys = new Map<unknown, string>();
  /** What a `$ref` points to is compiled afterwards, since a chain of them may be long. */
  readonly #pending: [key: string, target: unknown, reference: string][] = [];
  #root: unknown;

  constructor(checksFormats: boolean, warn: Warn) {
    this.#warn = warn;
    this.#checksFormats = checksFormats;
  }

  /** `schema` is in a document that `references` has. */
  compile(schema: unknown): Subschema {
    this.#root = schema;
    const node = this.#compile(schema, '#');
    for (let next; (next = this.#pending.pop());)
      this.lookup[next[0]] = this.#compile(next[1], next[2]);
    return node;
  }

  #compile(schema: unknown, place: string): Subschema {
    if (typeof schema === 'boolean') return schema;
    if (!isRecord(schema))
      throw new Problem(`${place} must be a schema, but is ${show(schema)}. Fix the schema.`);
    const known = this.#nodes.get(schema);
    if (known) return known;
    const node: Record<string, unknown> = {};
    this.#nodes.set(schema, node);

    const onlyRef = schema.$ref !== undefined && this.references.isOldDraft(schema);
    for (const [keyword, value] of Object.entries(
      onlyRef ? { $ref: schema.$ref } : modernized(schema),
    )) {
      const at = `${place}/${keyword}`;
      if (UNSUPPORTED.includes(keyword)) throw new Problem(`${at} is not supported. Use $ref.`);
      const advice = adviceOn(keyword, value);
      if (advice) this.#warn(IGNORED, () => new Problem(`${at} is no keyword. ${advice}`));
      const rule = KEYWORD_RULES.get(keyword);
      if (
        !rule ||
        value === undefined ||
        (value === null && keyword !== 'const' && keyword !== 'type')
      )
        continue;
      if (!rule.test(value))
        throw new Problem(`${at} must be ${rule.expected}, but is ${show(value)}. Fix the schema.`);
      if (keyword === 'format') node.drawnFormat = value;
      if (keyword === 'format' && !(this.#checksFormats && Object.hasOwn(FORMATS, value as string)))
        continue;
      node[keyword] =
        keyword === '$ref'
          ? this.#keyOf(value as string, schema, at)
          : this.#valueOf(keyword, value, at);
    }
    return node;
  }

  #valueOf(keyword: string, value: unknown, at: string): unknown {
    if (ONE_SCHEMA.includes(keyword)) return this.#compile(value, at);
    if (SCHEMA_LISTS.includes(keyword))
      return (value as unknown[]).map((item, index) => this.#compile(item, `${at}/${index}`));
    if (SCHEMA_MAPS.includes(keyword)) {
      const entries = Object.entries(value as object).map(([key, item]) => [
        keyword === 'patternProperties' ? patternOf(key, at) : key,
        this.#compile(item, `${at}/${key}`),
      ]);
      return Object.fromEntries(entries);
    }
    if (keyword === 'pattern') return patternOf(value as string, at);
    return keyword === 'type' ? [value].flat() : value;
  }

  #keyOf(reference: string, from: object, at: string): string {
    const target = this.references.find(reference, from, this.#root);
    if (target === undefined) {
      throw new Problem(
        `${at} points to ${show(reference, 200)}, which is not there. Nothing is fetched: put that schema in $defs, or in the folder that readPlan reads.`,
      );
    }
    let key = this.#keys.get(target);
    if (key === undefined) {
      this.#keys.set(target, (key = String(this.#keys.size)));
      this.#pending.push([key, target, reference]);
    }
    return key;
  }
}

function patternOf(pattern: string, at: string): string {
  const source = unicodePattern(pattern);
  if (source !== undefined) return source;
  throw new Problem(
    `${at} has ${show(pattern)}, which is no regular expression in JavaScript. Fix the schema.`,
  );
}
