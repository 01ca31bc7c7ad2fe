import type { CollectOptions, Event, EventOf, Journeys, Seed, TraitsOf } from '@synode/core';
import { checkOptions, rules, SynodeError } from '@synode/core/internal/diagnostics';
import {
  type Candidate,
  candidates,
  checkEventName,
  compileJourneys,
  DatasetStore,
  runRules,
} from '@synode/core/internal/runs';
import { isRecord, nearest, show } from '@synode/core/internal/utils';
import { differences } from '../events/differences.ts';
import { formatList, pluralize, quote } from '../messages/format.ts';
import { showExpected } from '../messages/show-expected.ts';
import { TOO_RARE } from './one-event.ts';

const OWNER = 'synode.user';

type Fields = Record<string, unknown>;

type Subset<T> = unknown extends T
  ? T
  : T extends Date | readonly unknown[]
    ? T
    : { readonly [K in keyof T]?: Subset<T[K]> };

/** Some of the traits, or any fields where their type is not known. */
type SomeTraits<T> = unknown extends T ? Fields : Subset<T>;

/** The options of `synode.user`. */
export interface UserOptions<J extends Journeys = Journeys> extends Pick<
  CollectOptions,
  'seed' | 'groups' | 'datasets' | 'preloadedDatasets'
> {
  /** A subset of the traits that the user's persona gives. */
  readonly traits?: SomeTraits<TraitsOf<J>>;
  /** An event that the user sends. Their events go on after it. */
  readonly reaches?: EventOf<J>['name'];
}

const SHAPE = {
  reaches: rules.text,
  ...runRules('traits', 'seed', 'groups', 'datasets', 'preloadedDatasets'),
};

type Traits = Candidate['traits'];

/** The events of the first user who fits the options and has any. */
export function oneUser(journeys: Journeys, options: UserOptions & { seed: Seed }): Event[] {
  const compiled = compileJourneys(journeys);
  checkOptions(OWNER, options, SHAPE);
  const { seed, groups, traits = {}, reaches } = options;
  const wanted = Object.entries(traits);
  if (reaches !== undefined) checkEventName(OWNER, reaches, compiled);
  if (wanted.length > 0 && !compiled.some(({ persona }) => persona)) {
    throw new SynodeError(
      `${OWNER}: no journey has a persona, so no user has traits. Add one, or remove traits.`,
    );
  }

  const store = new DatasetStore(seed, options);
  store.buildListed();
  const tried: Traits[] = [];
  let withTraits = 0;
  for (const user of candidates(compiled, { seed, groups, dataset: store.read })) {
    tried.push(user.traits);
    if (!wanted.every(([key, value]) => hasTrait(user.traits, key, value))) continue;
    withTraits++;
    if (user.events.some(({ name }) => name === (reaches ?? name))) return [...user.events];
  }

  if (withTraits === 0) throw new SynodeError(`${OWNER}: ${explainTraits(tried, traits)}`);
  const who = pluralize(withTraits, 'user') + (wanted.length > 0 ? ' with those traits' : '');
  const what = reaches === undefined ? 'an event' : quote(reaches);
  throw new SynodeError(`${OWNER}: none of ${who} sent ${what}. ${TOO_RARE}`);
}

/** The user's values for a trait: one for each of their personas that has it. */
function valuesOf(traits: Traits, key: string): unknown[] {
  return traits.flatMap((one) => (isRecord(one) && key in one ? [one[key]] : []));
}

function hasTrait(traits: Traits, key: string, wanted: unknown): boolean {
  const values = valuesOf(traits, key);
  if (values.length === 0) return wanted === undefined;
  return values.some((value) => differences(value, wanted).length === 0);
}

function explainTraits(tried: readonly Traits[], wanted: Fields): string {
  const none = `none of ${pluralize(tried.length, 'user')} has`;
  const missing = Object.entries(wanted).find(
    ([key, value]) => !tried.some((traits) => hasTrait(traits, key, value)),
  );
  if (!missing) {
    return `${none} all of ${showExpected(wanted)}, though each occurs. Ask for fewer traits.`;
  }
  const [key, value] = missing;
  const seen = new Set(tried.flatMap((traits) => valuesOf(traits, key)).map((it) => show(it, 40)));
  if (seen.size > 0) {
    return (
      `${none} ${showExpected({ [key]: value })}. They have ${formatList([...seen])}. ` +
      'Ask for one of those, or change the persona.'
    );
  }
  const keys = new Set(tried.flat().flatMap((one) => (isRecord(one) ? Object.keys(one) : [])));
  const guess = nearest(key, keys);
  const advice = guess
    ? `Did you mean ${quote(guess)}?`
    : `The traits are ${formatList([...keys].map(quote))}.`;
  return `${none} a trait ${quote(key)}. ${advice}`;
}
