import type { Bin, Histogram } from '../../../comparison-data.ts';
import { div, element, span } from '../../element.ts';
import { number, percent } from '../../format.ts';
import { shareTable } from './share-table.ts';
import { sharesOf, sideBars, sideNames } from './sides-view.ts';

/** How many characters fit along the axis on a phone. */
const AXIS_CHARACTERS = 40;

/** The ends of the vertical axis, in percent. Half of each is round too. */
const TOPS = [1, 2, 4, 6, 8, 10, 16, 20, 30, 40, 50, 60, 80];

/** Two bars for each bin, over a table of the same figures that opens on request. */
export function histogramView(histogram: Histogram, heading: string): HTMLElement {
  const { rows, totals, medians } = histogram;
  const most = 100 * Math.max(...rows.flatMap(({ counts }) => sharesOf(counts, totals)));
  const top = TOPS.find((round) => round >= most) ?? 100;

  function binView({ label, counts }: Bin): HTMLElement {
    const lines = ([0, 1] as const)
      .filter((side) => totals[side] > 0)
      .map(
        (side) =>
          `${sideNames[side]} ${percent(counts[side], totals[side])} (${number(counts[side])})`,
      );
    const title = [label, ...lines].join('\n');
    return element('div', { className: 'bin', title }, ...sideBars(counts, totals, top / 100));
  }

  const chart = element(
    'div',
    { className: 'chart', role: 'img', ariaLabel: `${heading}: a chart of the table that follows` },
    div('scale', ...[top, top / 2, 0].map((value) => span('', `${value}%`))),
    div('bars', ...rows.map(binView)),
    axis(rows),
  );
  const summary = element(
    'summary',
    { className: 'muted' },
    'Shares and counts',
    medians && span('medians', `Median: ${medians[0] ?? '–'} real, ${medians[1] ?? '–'} generated`),
  );
  const table = shareTable(histogram, { heading, size: rows.length });
  return div('histogram', chart, element('details', {}, summary, table));
}

function axis(bins: readonly Bin[]): HTMLElement {
  const longest = Math.max(...bins.map(({ tick }) => tick.length));
  const every = Math.ceil((bins.length * (longest + 1.5)) / AXIS_CHARACTERS);
  const isEachNamed = every === 1 && bins.every(({ label, tick }) => label === tick);
  const ticks = bins.flatMap(({ tick }, index) => {
    if (index % every > 0) return [];
    const width = Math.min(every, bins.length - index);
    // The last tick is left blank where it has too little room.
    const text = index > 0 && width < every ? '' : tick;
    return element('span', { className: 'clip', style: `flex:${width}` }, text);
  });
  return div(isEachNamed ? 'bin-ticks centred' : 'bin-ticks', ...ticks);
}
