import { SynodeError } from '../errors/synode-error.ts';
import { fieldOf } from '../validation/explain-issues.ts';
import type { Path } from './draw.ts';

/** A field that has no value which its schema accepts. A union may still try another member. */
export class FieldError extends SynodeError {}

/** A path as a message names it, such as `"items[2].price"`. */
export function nameOf(path: Path): string {
  return path.length > 0 ? `"${fieldOf(path)}"` : 'the payload';
}

/** Says that no value could be drawn, and spells out the override that would supply one. */
export function cannotDraw(path: Path, reason: string): FieldError {
  return new FieldError(
    `fromSchema: cannot make ${nameOf(path)}: ${reason}. ${overrideAdvice(path)}`,
  );
}

/** A sentence with the override that sets the value at `path`. */
export function overrideAdvice(path: Path): string {
  const override = path
    .filter((key) => typeof key === 'string')
    .map((key) => (/^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key)))
    .reduceRight((inner, key) => `{ ${key}: ${inner} }`, '…');
  return override === '…'
    ? 'Override the fields that the rule reads: fromSchema(schema, { field: … }).'
    : `Override it: fromSchema(schema, ${override}).`;
}
