import { type Rule, rules } from '@synode/core/internal/diagnostics';
import { messageOf } from '@synode/core/internal/utils';
import { DRAWABLE } from '@synode/core/internal/validation';
import type { Warn } from '../reporter.ts';
import { Compiler } from './compiler.ts';
import { Drawables } from './drawable.ts';
import { type Issue, Judge } from './issues.ts';
import type { Subschema } from './keywords.ts';

/** A JSON Schema as a Standard Schema. It works wherever Synode takes a schema, `fromSchema` included. */
export interface JsonSchema<Payload = Record<string, unknown>> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'synode';
    readonly validate: (value: unknown) =>
      | { readonly value: Payload; readonly issues?: undefined }
      | {
          readonly issues: readonly {
            readonly message: string;
            readonly path: readonly (string | number)[];
          }[];
        };
    readonly types?: { readonly input: Payload; readonly output: Payload };
  };
}

/** The options of `jsonSchema`. */
export interface JsonSchemaOptions {
  /** Also checks `format`, such as `email` and `date-time`. Default: `false`, as in JSON Schema itself. */
  formats?: boolean;
}

export const SCHEMA_OPTIONS: Record<keyof JsonSchemaOptions, Rule> = { formats: rules.boolean };

/** Makes the schemas of one plan, which may refer to each other. */
export class SchemaSet {
  readonly #compiler: Compiler;
  readonly #judge: Judge;
  readonly #drawables: Drawables;

  constructor({ formats = false }: JsonSchemaOptions, warn: Warn) {
    this.#compiler = new Compiler(formats, warn);
    this.#judge = new Judge(this.#compiler.lookup);
    this.#drawables = new Drawables(this.#compiler.lookup, this.#check.bind(this));
  }

  /** Lets a `$ref` in the document, or to it, be resolved. `path` is its file's, in the plan's folder. */
  addDocument(document: unknown, path?: string): void {
    this.#compiler.references.add(document, path);
  }

  /** `schema` is a document that has been added, or a part of one. */
  toStandard<Payload>(schema: unknown): JsonSchema<Payload> {
    const node = this.#compiler.compile(schema);
    const validate: JsonSchema<Payload>['~standard']['validate'] = (value) => {
      const issues = this.#check(node, value);
      return issues.length > 0 ? { issues } : { value: value as Payload };
    };
    const standard = { '~standard': { version: 1, vendor: 'synode', validate } } as const;
    return Object.defineProperty(standard, DRAWABLE, {
      value: this.#drawables.of([node], 'object'),
    });
  }

  /** A plan describes what is sent, so a Date is its text, and a key that is `undefined` is missing. */
  #check(schema: Subschema, value: unknown): Issue[] {
    try {
      const json = JSON.stringify(value) as string | undefined;
      if (json !== undefined) return this.#judge.issuesOf(schema, JSON.parse(json));
      return [
        {
          code: 'invalid_type',
          path: [],
          message: 'Invalid input: expected a value, received undefined',
        },
      ];
    } catch (error) {
      // Such as a BigInt, or a `$ref` that leads back to itself.
      return [{ code: 'custom', path: [], message: `Could not be checked: ${messageOf(error)}` }];
    }
  }
}
