import { createRandom } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { saas, shop } from '@synode/fixtures';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const { search, purchase } = shop.schemas;
expectTypeOf(search.parse({})).toEqualTypeOf<{ query: string; results: number }>();

const ranked = search.extend({ rank: z.number() }).omit({ results: true });
expectTypeOf(ranked.parse({})).toEqualTypeOf<{ query: string; rank: number }>();
expectTypeOf(purchase.shape.total.optional().parse(1)).toEqualTypeOf<number | undefined>();

const timed = saas.schemas.onboarding_complete.extend({ seconds: z.number() });
expectTypeOf(timed.parse({})).toEqualTypeOf<{ seconds: number }>();

const drawn = fromSchema(search, { results: 0 })({ random: createRandom(1), now: new Date() });
expectTypeOf(drawn).toEqualTypeOf<{ query: string; results: number }>();

// @ts-expect-error -- A search has no such field.
search.pick({ total: true });
