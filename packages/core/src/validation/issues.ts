import { show } from '../utils/format.ts';
import type { RawIssue } from './schema.ts';

/** One thing that is wrong with a payload. */
export interface ValidationIssue {
  /** The way to the field, such as `['items', 2, 'price']`. Empty for the payload as a whole. */
  path: (string | number)[];
  message: string;
  /** Zod's code, such as `'invalid_type'`. Another library's name for the check, or `'custom'`. */
  code: string;
}

export function toValidationIssue(issue: RawIssue): ValidationIssue {
  const { code, type } = issue as { code?: unknown; type?: unknown };
  const path = Array.from(issue.path ?? [], (segment) => {
    const key = typeof segment === 'object' ? segment.key : segment;
    return typeof key === 'number' ? key : String(key);
  });
  return { path, message: issue.message, code: [code, type].find(isText) ?? 'custom' };
}

const isText = (value: unknown): value is string => typeof value === 'string';

type Path = ValidationIssue['path'];

/** An issue with what a person needs to find it. */
export interface ExplainedIssue extends ValidationIssue {
  /** The path as it is written in code, such as `items[2].price`. Empty for the whole payload. */
  readonly field: string;
  /** The value at the path. */
  readonly received: unknown;
}

/** Zod 4 lists a union's alternatives in `errors`, and Zod 3 in `unionErrors`. */
interface UnionIssue extends RawIssue {
  readonly errors?: readonly (readonly RawIssue[])[];
  readonly unionErrors?: readonly { readonly issues: readonly RawIssue[] }[];
}

/** Adds each issue's field and value, and narrows a union to the alternative that came nearest. */
export function explainIssues(issues: readonly RawIssue[], payload: unknown): ExplainedIssue[] {
  return narrow(issues, []).map((issue) => ({
    ...issue,
    field: fieldOf(issue.path),
    received: issue.path.reduce(child, payload),
  }));
}

/** An issue on one line, as in `total: Expected a number (got "5")`. */
export function describeIssue({ field, message, received }: ExplainedIssue): string {
  return `${field || 'payload'}: ${message} (got ${show(received)})`;
}

function narrow(issues: readonly UnionIssue[], prefix: Path): ValidationIssue[] {
  return issues.flatMap((raw) => {
    const issue = toValidationIssue(raw);
    issue.path.unshift(...prefix);
    if (issue.code !== 'invalid_union') return issue;
    // Zod 4's inner paths start at the union, and Zod 3's at the payload.
    const alternatives =
      raw.errors?.map((inner) => narrow(inner, issue.path)) ??
      raw.unionErrors?.map((inner) => narrow(inner.issues, prefix)) ??
      [];
    return nearestOf(alternatives, issue);
  });
}

const TAG_CODES = new Set(['invalid_value', 'invalid_literal', 'invalid_enum_value']);

function nearestOf(alternatives: ValidationIssue[][], union: ValidationIssue): ValidationIssue[] {
  // A wrong type or tag says that this is another alternative; a wrong field, only that it is flawed.
  const cost = ({ path, code }: ValidationIssue): number => {
    const depth = path.length - union.path.length;
    if (depth === 0 && (code === 'invalid_type' || TAG_CODES.has(code))) return 1_000_000;
    return depth === 1 && TAG_CODES.has(code) ? 1_000 : 1;
  };
  const distances = alternatives.map((issues) => issues.reduce((sum, it) => sum + cost(it), 0));
  const least = Math.min(...distances);
  const tied = alternatives.filter((_, index) => distances[index] === least);
  const [nearest = [union]] = tied;
  const [only, ...more] = nearest;
  if (!only || more.length > 0) return nearest;

  // Alternatives that all stop at one field are equally near, so name each.
  const atSameField = tied.flat().filter(({ path }) => fieldOf(path) === fieldOf(only.path));
  const messages = new Set(atSameField.map(({ message }) => message));
  return [{ ...only, message: [...messages].join('; or ') }];
}

/** A path as it is written in code, such as `items[2].price`. */
export function fieldOf(path: Path): string {
  const parts = path.map((key) =>
    typeof key === 'string' && /^[\p{L}_$][\p{L}\d_$]*$/u.test(key)
      ? `.${key}`
      : `[${JSON.stringify(key)}]`,
  );
  return parts.join('').replace(/^\./, '');
}

function child(parent: unknown, key: string | number): unknown {
  const owns = typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key);
  return owns ? (parent as Record<string, unknown>)[key] : undefined;
}
