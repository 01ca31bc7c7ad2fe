import { collect, createRandom, SynodeError } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z as z3 } from 'zod/v3';
import { z as z4 } from 'zod/v4';
import { journeyOf } from './support/helpers.ts';

const context = () => ({ random: createRandom(1), now: new Date(0) });

afterEach(() => vi.restoreAllMocks());

describe.each([
  [3, z3],
  [4, z4],
])('Zod %i', (_, z) => {
  const list = (item, min) => z.array(item).min(min);
  const draw = (field, overrides) => fromSchema(z.object({ field }), overrides)(context());

  test.each(
    Object.entries({
      string: z.string().min(1e9),
      length: z.string().length(1e9),
      array: list(z.number(), 1e9),
      set: z.set(z.number()).min(1e9),
      record: z.record(z.string(), list(z.number(), 1e9)),
      'nested lists': list(list(list(z.number(), 1e3), 1e3), 1e3),
      'strings in a list': list(z.object({ text: z.string().min(1e5) }), 1e5),
      'fields in a list': list(z.object({ a: z.null(), b: z.null(), c: z.null() }), 9e6),
      repeat: z.string().regex(/^a{1000000000}$/),
      'open repeat': z.string().regex(/a{1000000000,}/),
      'nested repeats': z.string().regex(/^((a{1000}){1000}){1000}$/),
      'repeats in a list': list(z.string().regex(/^a{100000}$/), 1e5),
      backreferences: z.string().regex(/^(a{1000})(\1{1000})\2{1000}$/),
      'a pattern with a minimum': z.string().regex(/^a+$/).min(4e7),
      pipe: z.string().pipe(z.string().min(1e9)),
      'min above max': list(z.number(), 1e6).max(5),
      'too few choices': z.set(z.boolean()).min(1e6),
    }),
  )('a huge minimum is refused: %s', (_, field) => {
    expect(() => draw(field)).toThrow(SynodeError);
    expect(() => draw(field)).toThrow(/cannot make "field.*(limit is|maximum|only 2).*Override it/);
  });

  test('a large value is drawn, and a huge one can be left out', () => {
    expect(draw(z.string().min(1e6)).field.length).toBeGreaterThanOrEqual(1e6);
    expect(draw(list(list(z.null(), 100), 100)).field.flat().length).toBeGreaterThanOrEqual(1e4);
    expect(draw(z.string().min(1e9).optional(), { field: undefined })).toEqual({});
  });

  describe('a transform that cannot read words', () => {
    function run(payload) {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
      const events = collect(journeyOf([{ event: 'a', payload }]), { users: 20, seed: 1 });
      return { payloads: events.map((it) => it.payload), warnings: warn.mock.calls.flat() };
    }
    const of = (field, overrides) => fromSchema(z.object({ field }), overrides);

    test.each([
      ['NaN', z.string().transform(Number)],
      ['NaN', z.string().transform((text) => parseFloat(text))],
      ['NaN', z.string().transform((text) => text.split(',').map(Number))],
      ['NaN', z.array(z.string().transform(Number).optional())],
      ['NaN', z.object({ a: z.string() }).transform(({ a }) => ({ a: Number(a) }))],
      ['an invalid Date', z.string().transform((text) => new Date(text))],
    ])('gets one warning that asks for an override (%s, %#)', (output, field) => {
      const message = new RegExp(`into ${output} at "field.*fromSchema\\(schema, { field: `);
      expect(run(of(field)).warnings).toEqual([expect.stringMatching(message)]);
    });

    test('keeps its seeded words, and warns once of a schema that is built for each event', () => {
      const { payloads, warnings } = run((it) => of(z.string().transform(Number))(it));
      expect(warnings).toHaveLength(1);
      expect(payloads).toEqual(run(of(z.string())).payloads);
    });

    test.each([
      [z.string().transform(Number), { field: '12' }],
      [z.string().regex(/^\d+$/).transform(Number)],
      [z.string().transform(Number).pipe(z.number())],
      [z.string().transform((text) => text.length)],
      [z.nan()],
    ])('gets none if it works (%#)', (field, overrides) => {
      expect(run(of(field, overrides)).warnings).toEqual([]);
    });
  });
});
