import { writeFile } from 'node:fs/promises';
import { stripVTControlCharacters } from 'node:util';
import type { TestInfo } from '@playwright/test';
import { messageOf } from '@synode/core/internal/utils';
import { renderTestReport } from '@synode/testing/internal-report';
import { hasFailed } from './test-info.ts';
import { type Events, type Failure, findFailureByMessage, testRecord } from './test-record.ts';

/** Soft assertions in a loop can fail on any number of lists. */
const MAX_REPORTS = 5;

const reportedAsCaptured = new WeakSet<Failure>();

/** A list of events, and the errors of the assertions on it. */
interface Subject {
  events: Events;
  errors: TestError[];
}

interface TestError {
  message: string;
  failure: Failure | undefined;
}

/** Attaches the report of each list that an assertion failed on, or else of the generated events. */
export async function attachEventsReport(testInfo: TestInfo, generated: Events): Promise<void> {
  const errors = errorsOf(testInfo).filter(
    ({ failure }) => !failure || !reportedAsCaptured.has(failure),
  );
  // One event is shown among the generated ones, if it is one of them.
  const listOf = ({ events, marked }: Failure): Events =>
    events ?? (isAmong(marked, generated) ? generated : (marked as Events));
  await attach(testInfo, 'events report', subjectsOf(errors, listOf, generated));
}

/** Attaches the report of what `analytics` captured. */
export async function attachCapturedReport(
  testInfo: TestInfo,
  analytics: { readonly events: Events },
): Promise<void> {
  const { events } = analytics;
  const isCaptured = ({ source, events: list, marked }: Failure): boolean =>
    source === analytics || (list ? startsWith(events, list) : isAmong(marked, events));
  const errors = errorsOf(testInfo).filter(({ failure }) => !failure || isCaptured(failure));
  for (const { failure } of errors) {
    // An array, even `analytics.events`, is also the subject of the events report.
    if (failure && (failure.source === analytics || !failure.events))
      reportedAsCaptured.add(failure);
  }
  // The events that came after a failure are shown too, unless they would change its row numbers.
  const listOf = ({ events: list = events }: Failure): Events =>
    startsWith(events, list) ? events : list;
  await attach(testInfo, 'captured events', subjectsOf(errors, listOf, events));
}

function errorsOf({ errors }: TestInfo): TestError[] {
  return errors.map(({ message, value = '' }) => {
    const text = stripVTControlCharacters(message ?? value);
    return { message: text.replace(/^Error: /, ''), failure: findFailureByMessage(text) };
  });
}

/** Groups errors by their list. An error that is not about events belongs to every list. */
function subjectsOf(
  errors: TestError[],
  listOf: (failure: Failure) => Events,
  otherwise: Events,
): Subject[] {
  const subjects: Subject[] = [];
  for (const error of errors) {
    if (!error.failure) continue;
    const events = listOf(error.failure);
    const subject = subjects.find(
      (one) => startsWith(one.events, events) || startsWith(events, one.events),
    );
    if (subject) {
      subject.errors.push(error);
      if (events.length > subject.events.length) subject.events = events;
    } else {
      subjects.push({ events, errors: [error] });
    }
  }
  if (subjects.length === 0) return [{ events: otherwise, errors }];
  return subjects.map((subject) => ({
    events: subject.events,
    errors: errors.filter((error) => !error.failure || subject.errors.includes(error)),
  }));
}

const startsWith = (list: Events, start: Events): boolean =>
  start.every((event, index) => event === list[index]);

const isAmong = (some: readonly object[], list: readonly object[]): boolean =>
  some.every((event) => list.includes(event));

async function attach(testInfo: TestInfo, title: string, subjects: Subject[]): Promise<void> {
  if (!hasFailed(testInfo)) return;
  const shown = subjects.filter(({ events }) => events.length > 0).slice(0, MAX_REPORTS);
  for (const [index, subject] of shown.entries()) {
    const name = index === 0 ? title : `${title} ${index + 1}`;
    const path = testInfo.outputPath(`${name.replaceAll(' ', '-')}.html`);
    try {
      await writeFile(path, render(testInfo, subject));
      // By path, since only then does a terminal reporter say where the page is.
      testInfo.attachments.push({ name, path, contentType: 'text/html' });
    } catch (error) {
      // A second error would draw attention from the one that failed the test.
      await testInfo.attach(name, { body: `No report could be made: ${messageOf(error)}` });
    }
  }
}

function render(testInfo: TestInfo, { events, errors }: Subject): string {
  const { titlePath, project, retry } = testInfo;
  const [file, ...titles] = titlePath;
  const failedSchema = errors.find(({ failure }) => failure?.eventSchema)?.failure;
  return renderTestReport(events, {
    title: titles.join(' › '),
    location: [file, project.name, retry > 0 && `retry ${retry}`].filter(Boolean).join(' · '),
    failures: errors.map(({ message, failure }) => ({ message, marked: failure?.marked ?? [] })),
    eventSchema: (failedSchema ?? testRecord()).eventSchema,
    unknownEvents: failedSchema?.unknownEvents,
    journeys: testRecord().journeys,
  });
}
