import { LIMITS } from '../diagnostics/limits.ts';
import { formatCount } from '../utils/format.ts';
import type { Draw } from './draw.ts';
import { cannotDraw } from './errors.ts';
import { specOf } from './spec-of.ts';
import type { Spec } from './spec.ts';

/** Refuses a value whose minimum size, in all its copies, would take too long or fill the memory. */
export function checkSize(spec: Spec, draw: Draw): void {
  switch (spec.kind) {
    case 'string':
      checkCount(spec.min, 'characters', draw, LIMITS.drawnCharacters);
      break;
    case 'object':
      if (draw.copies > 1) checkCount(Object.keys(spec.fields).length, 'fields', draw);
      return;
    case 'tuple':
      checkCount(spec.items.length, 'items', draw);
      return;
    case 'array':
    case 'set':
    case 'map':
      checkCount(spec.min, 'items', draw);
      break;
    default:
      return;
  }
  // These would fail every attempt, which at a large size takes hours.
  if (spec.min > spec.max) {
    throw cannotDraw(
      draw.path,
      `its minimum size is above its maximum of ${formatCount(spec.max)}`,
    );
  }
  const unique = spec.kind === 'set' ? spec.item : spec.kind === 'map' ? spec.key : undefined;
  const choices = unique && specOf(unique);
  if (choices?.kind === 'values' && choices.values.length < spec.min) {
    const reason = `it needs ${formatCount(spec.min)} different items, and there are only`;
    throw cannotDraw(draw.path, `${reason} ${choices.values.length}`);
  }
}

/** Refuses `count` of something in each copy of a value, if that is above the limit. */
export function checkCount(
  count: number,
  things: string,
  { copies, path }: Draw,
  limit: number = LIMITS.drawnValues,
): void {
  if (count * copies <= limit) return;
  const each = copies > 1 ? ` in each of ${formatCount(copies)} items` : '';
  throw cannotDraw(
    path,
    `it needs ${formatCount(count)} or more ${things}${each}, and the limit is ${formatCount(limit)} in all`,
  );
}
