import { checkOptions, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord, isRegExp } from '@synode/core/internal/utils';
import { MIN_VALUE_LENGTH } from './known-values.ts';

export const NAME = 'toHaveNoPersonalData';

/** A field that may hold personal data. */
export interface AllowedField {
  /** A dotted path from the event, such as `'payload.email'`. It covers all below it. */
  field: string;
  /** The name of the events that may have it. By default, any may. */
  event?: string;
}

/** The options of `toHaveNoPersonalData`. */
export interface PersonalDataOptions {
  /** More to look for, such as a name or an address. Each is also found encoded or hashed. */
  values?: readonly (string | number)[];
  /** What may be there: a value, a RegExp for values, or a field. */
  allow?: readonly (string | RegExp | AllowedField)[];
}

/** The options, checked and sorted by what they are. */
export interface Settings {
  readonly values: readonly string[];
  readonly allowedValues: readonly (string | RegExp)[];
  readonly allowedFields: readonly AllowedField[];
}

/** Throws on a wrong option. Its errors give a value's type, and never the value. */
export function readOptions(options: unknown = {}): Settings {
  if (!isRecord(options)) {
    throw new SynodeError(
      `${NAME}: expected an object, but got ${typeOf(options)}. Write { values: [...] } or { allow: [...] }.`,
    );
  }
  checkOptions(NAME, options, { values: rules.anything, allow: rules.anything });
  const values = listOf('values', options.values).map(readValue);
  const allow = listOf('allow', options.allow).map(readAllowed);
  const both = values.findIndex((value) => allow.includes(value));
  if (both !== -1) {
    throw new SynodeError(
      `${NAME}: values[${both}] is also in allow. Remove one, or allow only its field, as in { field: 'payload.email' }.`,
    );
  }
  const isValue = (it: unknown): it is string | RegExp => typeof it === 'string' || isRegExp(it);
  return {
    values,
    allowedValues: allow.filter(isValue),
    allowedFields: allow.filter((it): it is AllowedField => !isValue(it)),
  };
}

function listOf(option: string, list: unknown = []): unknown[] {
  if (Array.isArray(list)) return Array.from(list as unknown[]);
  throw new SynodeError(`${NAME}: ${option} must be an array, but got ${typeOf(list)}.`);
}

function readValue(value: unknown, index: number): string {
  if (typeof value !== 'string' && !Number.isFinite(value)) {
    throw new SynodeError(
      `${NAME}: values[${index}] must be a string or a number, but got ${typeOf(value)}.`,
    );
  }
  const text = String(value);
  if (text.trim().length >= MIN_VALUE_LENGTH) return text;
  throw new SynodeError(
    `${NAME}: values[${index}] has fewer than ${MIN_VALUE_LENGTH} characters, so it would be found by chance. Give the test a longer value.`,
  );
}

function readAllowed(item: unknown, index: number): string | RegExp | AllowedField {
  const subject = `${NAME}: allow[${index}]`;
  if (isRegExp(item)) return item;
  if (isRecord(item)) {
    checkOptions(subject, item, { field: rules.required(rules.text), event: rules.text });
    return item as unknown as AllowedField;
  }
  if (typeof item === 'string' && item !== '') return item;
  throw new SynodeError(
    `${subject} must be a value, a RegExp or { field, event }, but got ${typeOf(item)}.`,
  );
}

function typeOf(value: unknown): string {
  if (value === undefined || value === null || Number.isNaN(value)) return String(value);
  if (value === '') return 'an empty string';
  if (Array.isArray(value)) return 'an array';
  if (isRegExp(value)) return 'a RegExp';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
