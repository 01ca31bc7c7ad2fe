import { createRandom } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';

export const draw = (schema, seed = 1, overrides = undefined) =>
  fromSchema(schema, overrides)({ random: createRandom(seed), now: new Date(0) });

/** Each issue of a value, as `path: message`. */
export const issuesOf = (schema, value) =>
  (schema['~standard'].validate(value).issues ?? []).map(
    ({ path, message }) => `${path.join('.')}: ${message}`,
  );

/** The fields of a value that fail. */
export const failingIn = (schema, value) => issuesOf(schema, value).map((it) => it.split(':')[0]);
