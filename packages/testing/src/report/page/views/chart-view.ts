import { div, element, panel, span } from '../element.ts';
import { dateTime, duration, number, plural } from '../format.ts';
import { COLORS, type Filter, RARE_COLOR, type Report, usersWith } from '../report.ts';
import { type Bucket, timeBuckets, timeRange } from '../time-buckets.ts';
import { eventName } from './event-name.ts';
import { paged } from './paged.ts';
import { timeAxis } from './time-axis.ts';

/** Events over time as stacked bars, over a legend that counts each name. */
export function chartView(report: Report, show: (filter: Filter) => void): HTMLElement {
  const legend = paged([...report.names], { size: 15 }, ([name, count]) => {
    const onclick = (): void => {
      show(usersWith(report.users, `sent ${name}`, (event) => event.name === name));
    };
    return element('button', { onclick }, eventName(report, name), span('muted', number(count)));
  });
  legend.classList.add('legend');

  const range = timeRange(report.events);
  if (!range) return panel('Events over time', 'No event has a timestamp', legend);

  const { width, buckets } = timeBuckets(report.events, range);
  const top = roundUp(Math.max(...buckets.map(({ events }) => events.length)));

  const chart = div(
    'chart',
    div('scale', ...[top, top / 2, 0].map((value) => span('', number(value)))),
    div('bars', ...buckets.map((bucket) => barView(report, bucket, width, top, show))),
    timeAxis(buckets[0]?.start ?? 0, buckets.length * width),
  );
  return panel('Events over time', `Each bar is ${duration(width)}`, chart, legend);
}

function barView(
  report: Report,
  { start, events }: Bucket,
  width: number,
  top: number,
  show: (filter: Filter) => void,
): HTMLElement {
  // In the legend's order, so that every bar stacks its colours alike.
  const layers = new Map([...COLORS, RARE_COLOR].map((color) => [color, 0]));
  for (const color of events.map(({ name }) => report.colorOf(name))) {
    layers.set(color, (layers.get(color) ?? 0) + 1);
  }
  const invalid = events.filter(({ issues }) => issues).length;
  const when = dateTime(start, width);
  const title = `${when}: ${plural(events.length, 'event')}${invalid ? `, ${number(invalid)} invalid` : ''}`;
  const onclick = (): void => {
    const inside = new Set(events);
    const label = `active in the ${duration(width)} from ${when}`;
    show(usersWith(report.users, label, (event) => inside.has(event)));
  };

  return element(
    'button',
    { className: invalid ? 'bar invalid' : 'bar', title, disabled: events.length === 0, onclick },
    ...[...layers].map(([color, count]) =>
      element('i', { style: `height:${(100 * count) / top}%;background:${color}` }),
    ),
  );
}

/** The next round number whose half is whole too. */
function roundUp(value: number): number {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(value / 6)));
  return Math.ceil(value / step) * step;
}
