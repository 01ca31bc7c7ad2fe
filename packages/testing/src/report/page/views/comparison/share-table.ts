import type { Distribution, Row, Sides } from '../../../comparison-data.ts';
import { type Child, element, span } from '../../element.ts';
import { number, percent, points } from '../../format.ts';
import { paged } from '../paged.ts';
import { sideBars, sideNames, sharesOf } from './sides-view.ts';

interface TableOptions<T> {
  /** The heading of the first column. */
  heading: string;
  /** What the first column shows, if not the label as it is. */
  label?: (row: T) => Child[];
  /** Whether a full bar is 100%. Otherwise it is the greatest share. */
  isWhole?: boolean;
  size?: number;
}

const part = (role: string, className: string, ...children: Child[]): HTMLElement =>
  element('div', { role, className }, ...children);

/** A row for each label, with both sides' bars, shares and counts, and the difference. */
export function shareTable<T extends Row>(
  { rows, totals }: Distribution<T>,
  { heading, label = (row) => [clipped(row.label)], isWhole = false, size = 10 }: TableOptions<T>,
): HTMLElement {
  const top = isWhole
    ? 1
    : rows.reduce((most, { counts }) => Math.max(most, ...sharesOf(counts, totals)), 0);
  const body = paged(rows, { size }, (row) =>
    part(
      'row',
      'shares-row',
      part('rowheader', 'name', ...label(row)),
      ...([0, 1] as const).map((side) => shareCell(row.counts[side], totals[side])),
      part('cell', 'difference', points(row.counts, totals)),
      element(
        'div',
        { className: 'pair', ariaHidden: 'true' },
        ...sideBars(row.counts, totals, top),
      ),
    ),
  );
  body.role = 'rowgroup';
  const headings = [heading, ...sideNames, 'Points'].map((text) => part('columnheader', '', text));
  const table = part('table', 'shares', part('row', 'shares-row muted', ...headings), body);
  table.ariaLabel = heading;
  return table;
}

/** Text on one line, with all of it in a tooltip. */
export const clipped = (text: string): HTMLElement =>
  element('span', { className: 'clip', title: text }, text);

/** A tag for what only one side has. */
export function onlyTag([real, generated]: Sides, totals: Sides): Child {
  if (totals.includes(0) || real > 0 === generated > 0) return false;
  return span('tag', `only ${real > 0 ? 'real' : 'generated'}`);
}

function shareCell(count: number, total: number): HTMLElement {
  if (total === 0) return part('cell', 'amount', '–');
  return part('cell', 'amount', percent(count, total), ' ', span('muted', number(count)));
}
