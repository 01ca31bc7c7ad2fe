import { warn } from '../diagnostics/warn.ts';
import { show } from '../utils/format.ts';
import { isDate, isPlainObject } from '../utils/guards.ts';
import type { Path, Source } from './draw.ts';
import { nameOf, overrideAdvice } from './errors.ts';
import type { Schema } from './spec.ts';

/** Enough to include an optional field or a union's member, and too few to slow a run. */
const PAYLOADS_CHECKED = 100;
const MAX_DEPTH = 32;

const checked = new WeakMap<Schema, number>();
/** The fields that were reported, by schema and by run, since a schema may be built for each event. */
const reported = new WeakMap<object, Set<string>>();

/**
 * Warns of a field that a transform turns into `NaN` or an invalid Date. It passes the schema, so
 * drawing it again would change the payloads of a seed.
 */
export function warnOfUnusableOutput(schema: Schema, payload: unknown, { random }: Source): void {
  const count = checked.get(schema) ?? 0;
  if (count >= PAYLOADS_CHECKED) return;
  checked.set(schema, count + 1);

  for (const { path, input, output } of unusable(payload, schema.safeParse(payload).data, [])) {
    const field = String(path.filter((key) => typeof key === 'string'));
    if ([schema, random].map((owner) => isNew(owner, field)).includes(false)) continue;
    const source = input === undefined ? 'what was drawn' : show(input);
    warn(
      `fromSchema: the schema turns ${source} into ${show(output)} at ${nameOf(path)}, since ` +
        `a transform does not say what it accepts. ${overrideAdvice(path)}`,
    );
  }
}

function isNew(owner: object, field: string): boolean {
  const fields = reported.get(owner) ?? new Set();
  reported.set(owner, fields);
  return fields.size < fields.add(field).size;
}

const isUnusable = (value: unknown): boolean => Number.isNaN(isDate(value) ? +value : value);

const partsOf = (value: unknown): [string | number, unknown][] => {
  if (isPlainObject(value)) return Object.entries(value);
  return Array.isArray(value) || value instanceof Set || value instanceof Map
    ? [...[...(value.values() as Iterable<unknown>)].entries()]
    : [];
};

function* unusable(
  input: unknown,
  output: unknown,
  path: Path,
): Generator<{ path: Path; input: unknown; output: unknown }> {
  if (isUnusable(output) && !isUnusable(input)) yield { path, input, output };
  if (typeof output !== 'object' || input === output || path.length > MAX_DEPTH) return;
  const inputs = new Map(partsOf(input));
  for (const [key, part] of partsOf(output)) yield* unusable(inputs.get(key), part, [...path, key]);
}
