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
