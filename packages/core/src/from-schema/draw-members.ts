import { type Fields, isDate, isPlainObject, isRecord } from '../utils/guards.ts';
import { type Draw, type DrawValue, inTurn } from './draw.ts';
import { FieldError } from './errors.ts';
import { hasField } from './overrides.ts';
import { specOf } from './spec-of.ts';
import type { Schema } from './spec.ts';

type DrawMembers = (
  members: readonly Schema[],
  draw: Draw,
  drawValue: DrawValue,
  override?: Fields,
) => unknown;

/** Any member. With an override, or to end a recursion, any member that can be drawn. */
export const drawUnion: DrawMembers = (members, draw, drawValue, override) => {
  if (!override && !draw.minimal) return drawValue(draw.random.pick(members), draw);
  const keys = Object.keys(override ?? {});
  const fitting = members.filter((member) => keys.every((key) => hasField(member, key)));
  const errors = [];
  for (const member of draw.random.shuffle(fitting.length > 0 ? fitting : members)) {
    try {
      return drawValue(member, draw, override);
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      errors.push(error.message);
    }
  }
  // Which member the override was meant for is not known, so each gives its reason.
  throw new FieldError([...new Set(errors)].slice(0, 5).join('\n'));
};

/** Objects are merged. Of other values, each member's is tried in turn. */
export const drawIntersection: DrawMembers = (members, draw, drawValue, override) => {
  const values = members.map((member) => {
    const own = Object.entries(override ?? {}).filter(([key]) => hasField(member, key));
    return drawValue(member, draw, own.length > 0 ? Object.fromEntries(own) : undefined);
  });
  if (!values.every(isPlainObject)) return inTurn(values, draw);
  const [left = {}, right = {}] = values;
  return draw.attempt % 2 === 0 ? merge(left, right) : merge(right, left);
};

function merge(base: Fields, overlay: Fields): Fields {
  const shared = Object.entries(overlay).map(([key, value]): [string, unknown] => {
    const other = Object.hasOwn(base, key) ? base[key] : undefined;
    return [key, isPlainObject(value) && isPlainObject(other) ? merge(other, value) : value];
  });
  return { ...base, ...Object.fromEntries(shared) };
}

/** What passes both ends of a pipe is often the far end's value, as it is or as text. */
export const drawPipe: DrawMembers = (members, draw, drawValue, override) => {
  const [input, output] = members as [Schema, Schema];
  const tryOutput =
    !override && specOf(output).kind !== 'unsupported' && inTurn([true, false], draw);
  if (!tryOutput) return drawValue(input, draw, override);
  const value = drawValue(output, draw);
  return specOf(input).kind === 'string' ? asText(value) : value;
};

function asText(value: unknown): string {
  if (isDate(value)) return value.toJSON();
  if (!isRecord(value) && !Array.isArray(value)) return String(value);
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${item}` : item));
}
