// What a keyword expects, in the words and with the codes of Zod, so that both kinds of schema fail alike.
import { show } from '@synode/core/internal/utils';
import type { Node } from './keywords.ts';

type Describe = (node: Node, value: unknown) => [code: string, message: string];

const SHOWN_OPTIONS = 12;

/** The JSON type of a value, as Zod names it. */
export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

function options(values: readonly unknown[]): string {
  const shown = values
    .slice(0, SHOWN_OPTIONS)
    .map((value) => show(value, 40))
    .join('|');
  return values.length > SHOWN_OPTIONS
    ? `${shown} and ${values.length - SHOWN_OPTIONS} more`
    : shown;
}

const limit =
  (keyword: keyof Node, sign: string, unit?: string): Describe =>
  (node, value) => {
    const size = sign.startsWith('>') ? 'small' : 'big';
    const bound = `${sign}${show(node[keyword])}`;
    return [
      `too_${size}`,
      `Too ${size}: expected ${typeOf(value)} to ${unit ? `have ${bound} ${unit}` : `be ${bound}`}`,
    ];
  };

/** For each keyword that judges a value by itself. */
export const MESSAGES: Partial<Record<keyof Node, Describe>> = {
  type: ({ type = [] }, value) => [
    'invalid_type',
    `Invalid input: expected ${type.join(' or ')}, received ${typeOf(value)}`,
  ],
  const: (node) => ['invalid_value', `Invalid input: expected ${show(node.const)}`],
  enum: (node) => ['invalid_value', `Invalid option: expected one of ${options(node.enum ?? [])}`],
  minimum: limit('minimum', '>='),
  maximum: limit('maximum', '<='),
  exclusiveMinimum: limit('exclusiveMinimum', '>'),
  exclusiveMaximum: limit('exclusiveMaximum', '<'),
  minLength: limit('minLength', '>=', 'characters'),
  maxLength: limit('maxLength', '<=', 'characters'),
  minItems: limit('minItems', '>=', 'items'),
  maxItems: limit('maxItems', '<=', 'items'),
  minProperties: limit('minProperties', '>=', 'keys'),
  maxProperties: limit('maxProperties', '<=', 'keys'),
  minContains: limit('minContains', '>=', 'items that pass "contains"'),
  maxContains: limit('maxContains', '<=', 'items that pass "contains"'),
  contains: () => ['too_small', 'Too small: expected array to have an item that passes "contains"'],
  multipleOf: (node) => [
    'not_multiple_of',
    `Invalid number: must be a multiple of ${show(node.multipleOf)}`,
  ],
  pattern: (node) => [
    'invalid_format',
    `Invalid string: must match pattern /${node.pattern ?? ''}/`,
  ],
  format: (node) => ['invalid_format', `Invalid string: expected the format ${node.format ?? ''}`],
  uniqueItems: () => ['custom', 'Invalid array: expected no item twice'],
  not: (node) => ['custom', `Invalid input: must not match ${show(node.not, 100)}`],
};
