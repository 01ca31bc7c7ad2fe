import { div, element, span } from '../element.ts';
import { clock, date, dateTime, number } from '../format.ts';
import type { Report } from '../report.ts';
import { timeRange } from '../time-buckets.ts';

const figure = (value: string, label: string, tone = ''): HTMLElement =>
  div(`figure ${tone}`, element('strong', {}, value), ' ', span('muted', label));

const count = (value: number, noun: string, tone?: string): HTMLElement =>
  figure(number(value), value === 1 ? noun : `${noun}s`, tone);

const period = (first: number, last: number): string =>
  `${dateTime(first)} – ${date(first) === date(last) ? clock(last) : dateTime(last)} UTC`;

/** The page's title and its headline figures. */
export function summaryView(
  { events, users, test }: Report,
  checked: number | undefined,
): HTMLElement {
  const range = timeRange(events);
  const sessions = new Set(events.map(({ session }) => session).filter(Boolean));
  const failures = users.reduce((sum, user) => sum + user.invalid, 0);
  const subtitle = [test?.location, range && period(...range)].filter(Boolean).join(' · ');

  return element(
    'header',
    { className: 'summary' },
    div('title', element('h1', {}, test?.title ?? 'Synode report'), span('muted', subtitle)),
    div(
      'figures',
      count(events.length, 'event'),
      count(users.length, 'user'),
      sessions.size > 0 && count(sessions.size, 'session'),
      checked !== undefined && validationFigure(checked, failures),
    ),
  );
}

function validationFigure(checked: number, failures: number): HTMLElement {
  // A schema that covered nothing must not read as a pass.
  if (checked === 0) return figure('–', 'no event has a schema');
  const label = `invalid of ${number(checked)} checked`;
  return figure(number(failures), label, failures > 0 ? 'bad' : 'good');
}
