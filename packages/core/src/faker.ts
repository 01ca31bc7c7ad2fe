import type { Faker, LocaleDefinition } from '@faker-js/faker';
import { faker as english } from '@faker-js/faker/locale/en';
import { checkValue } from './diagnostics/check-options.ts';
import { rules } from './diagnostics/rules.ts';
import type { Random } from './random/random.ts';
import { isRecord } from './utils/guards.ts';

/** The part of a context that a faker needs. */
interface FakerContext {
  readonly random: Random;
  readonly now: Date;
}

type Locale = LocaleDefinition | readonly LocaleDefinition[];

interface Entry {
  readonly locales: readonly LocaleDefinition[];
  readonly faker: Faker;
  context: FakerContext;
}

// The root of the package loads all 70 locales, so the class is taken from the English instance.
const FakerClass = english.constructor as typeof Faker;

/** Making a faker costs as much as a hundred calls to one. A run has one `Random`, and so one faker. */
const fakers = new WeakMap<Random, Entry[]>();

const contextRule = rules.custom(
  'a context with random and now, as in `(context) => fakerFor(context)`',
  (value) => isRecord(value) && isRecord(value.random) && 'now' in value,
);
const localeRule = rules.listOf(
  rules.custom(
    "a locale such as `de` from '@faker-js/faker'",
    (it) => isRecord(it) && !('seed' in it),
  ),
);

/**
 * A faker that draws from `context.random`, and whose dates count from `context.now`. A `locale`,
 * or a list of them, falls back to English.
 *
 * @example
 * ```ts
 * import { collect, defineJourney } from '@synode/core';
 * import { fakerFor } from '@synode/core/faker';
 *
 * const signUp = defineJourney({
 *   id: 'sign-up',
 *   steps: [
 *     { event: 'sign_up', payload: (context) => ({ city: fakerFor(context).location.city() }) },
 *   ],
 * });
 * console.log(collect(signUp, { seed: 1 }));
 * ```
 */
export function fakerFor(context: FakerContext, locale: Locale = []): Faker {
  checkValue('fakerFor: the context', context, contextRule);
  const locales = [locale].flat();
  const entries = fakers.get(context.random) ?? [];
  let entry = entries.find(
    (it) =>
      it.locales.length === locales.length && it.locales.every((one, i) => one === locales[i]),
  );
  if (!entry) {
    checkValue('fakerFor: locale', locales, localeRule);
    entry = createEntry(context, locales);
    fakers.set(context.random, [...entries, entry]);
  }
  entry.context = context;
  return entry.faker;
}

function createEntry(context: FakerContext, locales: LocaleDefinition[]): Entry {
  const faker = new FakerClass({
    locale: [...locales, english.rawDefinitions],
    // The run's seed decides, so `faker.seed()` does nothing.
    randomizer: { next: context.random.next, seed: () => undefined },
  });
  const entry = { locales, faker, context };
  faker.setDefaultRefDate(() => new Date(entry.context.now));
  return entry;
}
