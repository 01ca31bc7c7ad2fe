// How the two sides are named and drawn, all over the comparison.
import type { Sides } from '../../../comparison-data.ts';
import { element, span } from '../../element.ts';
import { plural } from '../../format.ts';

export const sideNames: Sides<string> = ['Real', 'Generated'];
const CLASSES: Sides<string> = ['real', 'generated'];

/** Each side's share from 0 to 1, which is 0 for a side that has nothing. */
export const sharesOf = (counts: Sides, totals: Sides): Sides => [
  counts[0] / (totals[0] || 1),
  counts[1] / (totals[1] || 1),
];

/** A bar for each side. One whose share is `top` has the full length. */
export const sideBars = (counts: Sides, totals: Sides, top: number): HTMLElement[] =>
  sharesOf(counts, totals).map((share, side) =>
    element('i', {
      className: share > 0 ? CLASSES[side] : '',
      style: `--size:${(100 * share) / (top || 1)}%`,
    }),
  );

/** The legend, with each side's size. */
export const sidesLegend = (events: Sides, users: Sides): HTMLElement[] =>
  ([0, 1] as const).map((side) =>
    span(
      'name',
      element('i', { className: `swatch ${CLASSES[side]}` }),
      sideNames[side],
      ' ',
      span(
        'muted',
        events[side] === 0
          ? 'has no events'
          : `${plural(events[side], 'event')}, ${plural(users[side], 'user')}`,
      ),
    ),
  );
