import { isRecord, show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { compareNames } from '../bytes/sources.ts';
import { Problem } from '../problem.ts';

/** What a plan says of one event. */
export interface EventRule {
  readonly name: string;
  /** The JSON Schema of its payload. */
  readonly schema: unknown;
  /** What a `$ref` in the schema is relative to, if that is not the file. */
  readonly document?: unknown;
  readonly version?: string;
  /** Iglu's vendor. The versions of two owners cannot be compared. */
  readonly owner?: string;
}

/** A rule, with the file that has it. */
export interface FoundRule extends EventRule {
  readonly file: string;
}

/** The value's fields. Anything but an object has none. */
export const fieldsIn = (value: unknown): Fields => (isRecord(value) ? value : {});

/** The objects in a list. `key` names it in a message. */
export function objectsIn(list: unknown, key: string): Fields[] {
  if (list === undefined || list === null) return [];
  if (Array.isArray(list) && list.every(isRecord)) return list;
  throw new Problem(`Its ${key} must be a list of objects, but is ${show(list)}. Fix the plan.`);
}

/** A name or a version as text. */
export const textOf = (value: unknown): string | undefined =>
  typeof value === 'number'
    ? String(value)
    : typeof value === 'string' && value !== ''
      ? value
      : undefined;

/** The newest rule for each name. Two that differ, with neither the newer, are refused. */
export function newestOf(rules: readonly FoundRule[]): FoundRule[] {
  const byVersion = (a: FoundRule, b: FoundRule): number =>
    compareNames(b.version ?? '', a.version ?? '');
  const newest = new Map<string, FoundRule>();
  for (const rule of rules.toSorted(byVersion)) {
    const other = newest.get(rule.name);
    if (!other) {
      newest.set(rule.name, rule);
    } else if (other.owner !== rule.owner) {
      throw new Problem(
        `${show(rule.name)} is a schema of both ${show(other.owner)} and ${show(rule.owner)}. Read one vendor's folder at a time.`,
      );
    } else if (
      byVersion(rule, other) === 0 &&
      sortedJson(rule.schema) !== sortedJson(other.schema)
    ) {
      const files = [...new Set([other.file, rule.file])].join(' and ');
      throw new Problem(
        `${show(rule.name)} has two schemas of the same version, in ${files}. Remove one.`,
      );
    }
  }
  return rules.filter((rule) => newest.get(rule.name) === rule);
}

function sortedJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    isRecord(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => compareNames(a, b)))
      : item,
  );
}
