import type {
  ComparedField,
  ComparedPair,
  Comparison,
  Distribution,
  Histogram,
  Row,
  Sides,
} from '../../../comparison-data.ts';
import { type Child, div, element, panel, span } from '../../element.ts';
import { after, number, visible } from '../../format.ts';
import { journeyTabs } from '../journey-tabs.ts';
import { histogramView } from './histogram-view.ts';
import { menuView } from './menu-view.ts';
import { clipped, onlyTag, shareTable } from './share-table.ts';
import { sidesLegend } from './sides-view.ts';

/** The real and the generated events side by side. */
export function comparisonView(comparison: Comparison): HTMLElement {
  const { users, names, sessionsPerUser } = comparison;
  const note =
    'Points are the generated share minus the real one. The rest of the page has only the real events.';
  const legend = div('sides', ...sidesLegend(names.totals, users));
  if (users[0] + users[1] === 0) return panel('Comparison', 'There is nothing to compare', legend);

  const parts = div(
    'comparison',
    funnelsPart(comparison),
    namesPart(names),
    usersPart('Events per user', comparison.eventsPerUser, 'Events'),
    sessionsPerUser && usersPart('Sessions per user', sessionsPerUser, 'Sessions'),
    usersPart('Start hour', comparison.startHours, 'Hour', ', in UTC'),
    usersPart('Start weekday', comparison.startWeekdays, 'Weekday', ', in UTC'),
    waitsPart(comparison),
    fieldsPart(comparison),
  );
  return panel('Comparison', note, legend, parts);
}

function part(title: string, note: Child, ...children: Child[]): HTMLElement {
  const heading = element('header', {}, element('h3', {}, title), span('muted', note));
  return element(
    'div',
    { className: 'stack', role: 'group', ariaLabel: title },
    heading,
    ...children,
  );
}

const remark = (text: string): HTMLElement => div('muted', text);

function funnelsPart({ funnels }: Comparison): HTMLElement {
  const [note, body] = [span(''), div('')];
  const tabs = journeyTabs(
    funnels,
    ({ rows }) => rows.length,
    (funnel) => {
      const steps = funnel.id ? funnel.id + after(funnel.requires) : 'the most common real path';
      note.textContent = `Share of all users, on the steps of ${steps}`;
      const table = shareTable(funnel, {
        heading: 'Step',
        label: ({ label, optional }) => [
          clipped(visible(label)),
          optional && span('tag', 'optional'),
        ],
        isWhole: true,
        size: 20,
      });
      body.replaceChildren(
        funnel.rows.length > 0 ? table : remark('There are no steps to compare.'),
      );
    },
  );
  return part('Funnel', note, tabs, body);
}

function namesPart({ rows, totals }: Distribution): HTMLElement {
  const list = (title: string, rows: Row[]): { id: string; rows: Row[] } => ({
    id: `${title} (${number(rows.length)})`,
    rows,
  });
  // A rare name is far down the whole list, so those of one side have a tab.
  const oneSided = [
    list(
      'Only real',
      rows.filter(({ counts }) => counts[1] === 0),
    ),
    list(
      'Only generated',
      rows.filter(({ counts }) => counts[0] === 0),
    ),
  ].filter((it) => it.rows.length > 0 && !totals.includes(0));
  const label = (row: Row): Child[] => [clipped(visible(row.label)), onlyTag(row.counts, totals)];
  const body = div('');
  const tabs = journeyTabs(
    [list('All', rows), ...oneSided],
    (it) => it.rows.length,
    (it) => {
      body.replaceChildren(
        shareTable({ rows: it.rows, totals }, { heading: 'Name', label, size: 8 }),
      );
    },
  );
  return part('Event names', 'Share of events', tabs, body);
}

function usersPart(title: string, histogram: Histogram, heading: string, zone = ''): HTMLElement {
  return part(title, `Share of users${zone}`, ...countedView(histogram, heading));
}

/** A histogram, or why a side is missing from it. */
function countedView(histogram: Histogram, heading: string): Child[] {
  const [real, generated] = histogram.totals;
  if (real + generated === 0) return [remark('There are no timestamps to compare.')];
  const missing = real === 0 ? 'real' : generated === 0 && 'generated';
  return [
    missing && remark(`The ${missing} side has nothing to count here.`),
    histogramView(histogram, heading),
  ];
}

/** A table of one row. */
const oneShare = (heading: string, label: string, counts: Sides, totals: Sides): HTMLElement =>
  shareTable({ rows: [{ label, counts }], totals }, { heading, isWhole: true });

function waitsPart({ pairs, pairTotals }: Comparison): HTMLElement {
  const menu = menuView<ComparedPair>(pairs, {
    name: 'Pair of events',
    labelOf: ({ from, to }) => `${visible(from)} → ${visible(to)}`,
    draw: ({ counts, waits }) => [
      oneShare('Of all pairs', 'This pair', counts, pairTotals),
      ...countedView(waits, 'Wait'),
    ],
  });
  const note = "From an event to the user's next, on a log scale";
  return part('Waits', note, menu ?? remark('No user has two events.'));
}

function fieldsPart({ fields }: Comparison): HTMLElement {
  const menu = menuView<ComparedField>(fields, {
    name: 'Event and field',
    labelOf: ({ event, path }) => `${visible(event)} · ${path}`,
    isSorted: true,
    draw: ({ events, absent, numbers, categories }) => [
      oneShare('Of these events', 'Field absent', absent, events),
      numbers.rows.length > 0 && histogramView(numbers, 'Number'),
      categories.rows.length > 0 &&
        shareTable(categories, {
          heading: 'Value',
          label: ({ label, counts }) => [clipped(label), onlyTag(counts, categories.totals)],
          size: 8,
        }),
    ],
  });
  return part(
    'Payload fields',
    "Share of a field's values",
    menu ?? remark('No payload has a field.'),
  );
}
