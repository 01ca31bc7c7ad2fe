import { basename, dirname, resolve } from 'node:path';
import { isRecord } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import type { Content } from '../bytes/unpack.ts';
import { Problem } from '../problem.ts';
import type { SchemaSet } from '../schema/schema-set.ts';
import type { Warn } from '../reporter.ts';
import { readPlanFile } from './plan-file.ts';
import { isRudderFile, rudderRules } from './rudder-yaml.ts';
import type { EventRule, FoundRule } from './rule.ts';
import { schemaFileRules } from './schema-files.ts';
import { vendorRules } from './vendor-json.ts';

/** In a folder, these may be a plan's files. Iglu's have no extension. */
const PLAN_FILE = /(?:\.(?:json|ya?ml|csv)(?:\.gz)?|(?:^|\/)[^./]+|\.\d+)$/i;
const PASSED_OVER = { verb: 'found no schema in', noun: 'file' };

/** Gathers the rules in the files of a plan. */
export class RuleFinder {
  readonly #schemas: SchemaSet;
  readonly #rules: FoundRule[] = [];
  /** These refer to each other, so they are read together at the end. */
  readonly #rudderFiles: Fields[] = [];

  constructor(schemas: SchemaSet) {
    this.#schemas = schemas;
  }

  async add(content: Content, encoding: string | undefined, warn: Warn): Promise<void> {
    const { name: file, relativePath } = content;
    if (relativePath !== undefined && !PLAN_FILE.test(relativePath)) return;
    const { documents = [], rules = [] } = await readPlanFile(content, encoding, warn);
    this.#keep(rules, file);
    const known = documents.filter((document) => this.#addDocument(document, content));
    if (relativePath === undefined || rules.length > 0 || known.length > 0) return;
    warn(
      PASSED_OVER,
      () => new Problem('If it is part of the plan, give it a type or properties.'),
    );
  }

  /** `path` is that of the whole plan. */
  rules(path: string): FoundRule[] {
    if (this.#rudderFiles.length > 0) this.#keep(rudderRules(this.#rudderFiles), path);
    return this.#rules;
  }

  /** Returns whether the document belongs to a plan. */
  #addDocument(document: unknown, { name, relativePath = basename(name) }: Content): boolean {
    if (isRudderFile(document)) return this.#rudderFiles.push(document) > 0;
    let rules = vendorRules(document);
    if (!rules) {
      this.#schemas.addDocument(document, relativePath);
      rules = schemaFileRules(document, relativePath, basename(dirname(resolve(name))));
    }
    this.#keep(rules ?? [], name);
    return (
      rules !== undefined ||
      (isRecord(document) && isRecord(document.$defs ?? document.definitions))
    );
  }

  #keep(rules: readonly EventRule[], file: string): void {
    for (const rule of rules) {
      this.#schemas.addDocument(rule.document);
      this.#rules.push({ ...rule, file });
    }
  }
}
