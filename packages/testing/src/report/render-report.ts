import type { EventSchemaConfig, EventSchemas, Journeys } from '@synode/core';
import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { type EventLike, eventsOf } from '@synode/core/internal/events';
import { compileJourneys } from '@synode/core/internal/runs';
import { SchemaChecker } from '@synode/core/internal/validation';
import { compare } from './comparison/compare.ts';
import { journeyFlows } from './journey-flows.ts';
import { journeyFunnel } from './journey-funnel.ts';
import { packEvents } from './pack-events.ts';
import { script, style } from './page/main.ts?bundle';
import { unpack } from './page/unpack.ts';
import type { ReportData } from './report-data.ts';

const NAME = 'renderReport';

/** The options of `renderReport`. */
export interface ReportOptions {
  /** Marks the events that fail: a schema, one for each event name, or a run's `eventSchema`. */
  eventSchema?: EventSchemas | EventSchemaConfig;
  /**
   * Each gets a funnel, or a flow diagram if it has a state machine. Without them, the funnel is
   * the most common path.
   */
  journeys?: Journeys;
  /**
   * A second set of events, whose funnels and distributions are shown beside those of the first.
   * The first argument is labelled "Real" and these "Generated". The rest of the report leaves
   * them out.
   */
  compareWith?: readonly EventLike[] | { readonly events: readonly EventLike[] };
}

/**
 * One HTML page that needs no network or other file: funnels and flows, events over time, each
 * user's timeline and the schema failures. It takes an array of events, or anything with `events`.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { collect } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { renderReport } from '@synode/testing';
 *
 * const events = collect(shop.journeys, { users: 100, seed: 1 });
 * writeFileSync('report.html', renderReport(events, { journeys: shop.journeys }));
 * ```
 */
export function renderReport(
  events: readonly EventLike[] | { readonly events: readonly EventLike[] },
  options: ReportOptions = {},
): string {
  const list = eventsOf(events, NAME);
  checkOptions(NAME, options, {
    eventSchema: rules.anything,
    journeys: rules.anything,
    compareWith: rules.anything,
  });
  const { compareWith } = options;
  const generated =
    compareWith === undefined ? undefined : eventsOf(compareWith, `${NAME}: compareWith`);
  const data = { ...packEvents(list, checkerOf(options)), ...journeysOf(options) };
  // Packed like the real events, so that users, times and payloads are read alike on both sides.
  const comparison =
    generated && compare([unpack(data), unpack(packEvents(generated, undefined))], data);
  return page({ ...data, comparison });
}

/** What a runner knows of a test that has failed. */
export interface FailedTest extends Omit<ReportOptions, 'compareWith'> {
  title: string;
  /** Its file, and whatever else tells it from a test with the same title. */
  location: string;
  /** Each error's message, and the events that it is about. */
  failures: readonly { message: string; marked: readonly object[] }[];
  /** The option of `toPassSchema`. */
  unknownEvents?: EventSchemaConfig['unknownEvents'];
}

/** A report that opens on a test's failures, and numbers the events as their messages do. */
export function renderTestReport(events: readonly EventLike[], test: FailedTest): string {
  const failures = test.failures.map(({ message, marked }) => {
    const isMarked = new Set(marked);
    return { message, rows: events.flatMap((event, row) => (isMarked.has(event) ? row : [])) };
  });
  const markedRows = new Set(failures.flatMap(({ rows }) => rows));
  return page({
    ...packEvents(events, checkerOf(test, test.unknownEvents), markedRows),
    ...journeysOf(test),
    test: { title: test.title, location: test.location, failures },
  });
}

function checkerOf(
  { eventSchema }: ReportOptions,
  unknownEvents?: FailedTest['unknownEvents'],
): SchemaChecker | undefined {
  if (eventSchema === undefined) return undefined;
  return new SchemaChecker(`${NAME}: eventSchema`, eventSchema, { unknownEvents });
}

function journeysOf({ journeys }: ReportOptions): Pick<ReportData, 'funnels' | 'flows'> {
  const compiled = journeys === undefined ? [] : compileJourneys(journeys);
  return { funnels: compiled.map(journeyFunnel), flows: journeyFlows(compiled) };
}

function page(data: ReportData): string {
  // With no "<" left in it, no text can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Synode report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<noscript>This report needs JavaScript. If a server blocks that, save the file and open it.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${script}</script>
</html>
`;
}
