import { show } from '../utils/format.ts';
import type { Fields } from '../utils/guards.ts';
import { drawIntersection, drawPipe, drawUnion } from './draw-members.ts';
import { drawDate, drawNumber } from './draw-number.ts';
import { drawObject } from './draw-object.ts';
import { drawString } from './draw-string.ts';
import { type Draw, type DrawValue, inside } from './draw.ts';
import { cannotDraw, firstIssue } from './errors.ts';
import { checkKeys } from './overrides.ts';
import { checkSize } from './size-limit.ts';
import { isZodSchema, specOf } from './spec-of.ts';
import type { Bounds, Schema, Spec } from './spec.ts';

const MAX_ATTEMPTS = 1000;
/** After this many attempts, about half of the rest draw from a wider range. */
const NARROW_ATTEMPTS = 20;
/** The depth at which even a schema that is built anew at each level counts as recursive. */
const MAX_DEPTH = 24;

/** Draws until the schema accepts. Each field does so on its own, so refinements do not multiply. */
export const drawValue: DrawValue = (schema, outer, override) => {
  if (override) checkKeys(schema, override, outer.path);
  const depth = outer.ancestors.length;
  const recursions = outer.ancestors.filter((ancestor) => ancestor === schema).length;
  if (recursions > 3 || depth > 2 * MAX_DEPTH) {
    const topField = outer.path.slice(0, 1);
    throw cannotDraw(topField, 'the schema is infinitely recursive');
  }
  const minimal = outer.minimal || recursions >= 2 || depth > MAX_DEPTH;
  const ancestors = [...outer.ancestors, schema];

  for (let attempt = 0; ; attempt++) {
    const wide = attempt < NARROW_ATTEMPTS ? outer.wide : outer.random.chance(0.5);
    const draw = { ...outer, ancestors, attempt, wide, minimal: minimal && attempt === 0 };
    const value = drawOnce(specOf(schema), draw, override);
    const issue = firstIssue(schema, value, draw);
    if (!issue) return value;
    if (attempt === MAX_ATTEMPTS - 1) {
      const reason = `${MAX_ATTEMPTS} values failed, the last (${show(value)}) with`;
      throw cannotDraw(issue.path, `${reason} ${show(issue.message, 200)}`);
    }
  }
};

function drawOnce(spec: Spec, draw: Draw, override?: Fields): unknown {
  const { random } = draw;
  checkSize(spec, draw);
  switch (spec.kind) {
    case 'string':
      return drawString(spec, draw);
    case 'number':
      return drawNumber(spec, draw);
    case 'bigint':
      return BigInt(drawNumber(spec, draw));
    case 'date':
      return drawDate(draw, spec);
    case 'values':
      return spec.values.length > 0 ? random.pick(spec.values) : undefined;
    case 'optional':
    case 'nullable': {
      // `.partial()` wraps a field that is optional already.
      if (specOf(spec.inner).kind === spec.kind) return drawValue(spec.inner, draw, override);
      // Drawn also where an override decides, so that the fields inside stay as they were.
      const byChance = random.chance(0.8) && !draw.minimal && !isNever(spec.inner);
      if (override ?? byChance) return drawValue(spec.inner, draw, override);
      return spec.kind === 'nullable' ? null : undefined;
    }
    case 'object':
      return drawObject(spec, draw, drawValue, override);
    case 'array':
    case 'set': {
      const items = times(spec, spec.item, draw, (each) => drawValue(spec.item, each, override));
      return spec.kind === 'set' ? new Set(items) : items;
    }
    case 'record':
    case 'map': {
      const entries = times(spec, spec.value, draw, (each): [string, unknown] => [
        drawValue(spec.key, each) as string,
        drawValue(spec.value, each),
      ]);
      return spec.kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
    }
    case 'tuple':
      return spec.items.map((item, at) => drawValue(item, inside(draw, at)));
    case 'template':
      return spec.parts.map((part) => (isZodSchema(part) ? drawValue(part, draw) : part)).join('');
    case 'union':
      return drawUnion(spec.members, draw, drawValue, override);
    case 'intersection':
      return drawIntersection(spec.members, draw, drawValue, override);
    case 'pipe':
      // A failure at one end must not stop the search, so only the whole pipe is validated.
      return drawPipe(
        spec.members,
        draw,
        (end, ...rest) => drawOnce(specOf(end), ...rest),
        override,
      );
    case 'unsupported':
      throw cannotDraw(draw.path, `a schema of type "${spec.type}" does not say what it accepts`);
  }
}

function isNever(schema: Schema): boolean {
  const spec = specOf(schema);
  return spec.kind === 'values' && spec.values.length === 0;
}

/** One to three items where the limits allow. */
function times<T>(
  { min, max }: Bounds,
  item: Schema,
  draw: Draw,
  drawItem: (draw: Draw) => T,
): T[] {
  if (isNever(item)) return [];
  const fewest = draw.wide || draw.minimal ? min : Math.max(min, Math.min(1, max));
  const most = Math.max(fewest, Math.min(max, fewest + (draw.wide ? 10 : 2)));
  const length = draw.minimal ? fewest : draw.random.int(fewest, most);
  const each = min > 1 ? { ...draw, copies: draw.copies * min } : draw;
  return Array.from({ length }, (_, index) => drawItem(inside(each, index)));
}
