import { SynodeError } from '@synode/core/internal/diagnostics';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import { normalized } from '../text/names.ts';
import { amplitude } from './amplitude.ts';
import { ga4BigQuery, ga4Fivetran } from './ga4.ts';
import { mixpanelExport, mixpanelWarehouse } from './mixpanel.ts';
import { type Mapped, plainReading } from './plain.ts';
import { posthog } from './posthog.ts';
import { segmentMessages, segmentPages, segmentTracks } from './segment.ts';
import type { Reading, Sample, Shape } from './shape.ts';
import { snowplow } from './snowplow.ts';

/** PostHog is before Mixpanel, since both have `event` and `properties`. */
const SHAPES: readonly Shape[] = [
  ...[snowplow, amplitude, ga4BigQuery, ga4Fivetran, segmentMessages, segmentTracks, segmentPages],
  ...[posthog, mixpanelWarehouse, mixpanelExport],
];

const SAMPLE_VALUES = 100;

/** `valuesAt` gives a key's values in the order of the rows. */
export function sampleOf(
  keys: readonly string[],
  valuesAt: (key: string) => Iterable<unknown>,
): Sample {
  const byName = new Map(keys.toReversed().map((key) => [normalized(key), key]));
  return {
    keys,
    has: (...anyOf) => anyOf.some((key) => byName.has(normalized(key))),
    valuesOf(name) {
      const key = keys.includes(name) ? name : byName.get(normalized(name));
      const values = [];
      for (const value of key === undefined ? [] : valuesAt(key)) {
        if (value !== undefined && value !== null && values.push(value) === SAMPLE_VALUES) break;
      }
      return values;
    },
  };
}

/** How to read a file with such rows: as a vendor's export, or else by the names of its keys. */
export function readingFor(sample: Sample, mapped: Mapped, warn: Warn): Reading {
  const shape = SHAPES.find((one) => one.matches(sample));
  if (!shape) return plainReading(sample, mapped, warn);
  const spellings = new Map<string, string>();
  for (const wanted of shape.keys.filter((key) => !sample.keys.includes(key))) {
    const key = sample.keys.find((one) => normalized(one) === normalized(wanted));
    if (key !== undefined) spellings.set(key, wanted);
  }
  return {
    spell: spellings.size > 0 ? (key) => spellings.get(key) ?? key : undefined,
    staysText: (key) => shape.textKeys.test(key),
    toDraft(record) {
      try {
        return shape.toDraft(record);
      } catch (error) {
        // A tracker's decoder refuses a record with an error of its own.
        const isRefusal = error instanceof SynodeError && !(error instanceof Problem);
        throw isRefusal ? new BadRow(error.message, { cause: error }) : error;
      }
    },
  };
}
