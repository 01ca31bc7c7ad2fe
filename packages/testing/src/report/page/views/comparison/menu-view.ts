import type { Menu } from '../../../comparison-data.ts';
import { type Child, div, element } from '../../element.ts';
import { number } from '../../format.ts';

const GROUPS = [
  ['both', 'on both sides'],
  ['real', 'only real'],
  ['generated', 'only generated'],
] as const;

interface MenuOptions<T> {
  /** What one item is, for a screen reader. */
  name: string;
  labelOf: (item: T) => string;
  draw: (item: T) => Child[];
  /** Whether the items are listed by label. Otherwise the most common comes first. */
  isSorted?: boolean;
}

/** A menu grouped by which sides have an item, over the chosen item. Nothing, if it has none. */
export function menuView<T>(
  menu: Menu<T>,
  { name, labelOf, draw, isSorted = false }: MenuOptions<T>,
): HTMLElement | undefined {
  const byLabel = (a: T, b: T): number => labelOf(a).localeCompare(labelOf(b), 'en');
  const groups = GROUPS.filter(([key]) => menu[key].total > 0).map(([key, where]) => {
    const { items, total } = menu[key];
    const cut = items.length < total ? ` (the menu has the ${items.length} most common)` : '';
    return {
      label: `${number(total)} ${where}${cut}`,
      // A closed menu does not show the group of its chosen item.
      suffix: key === 'both' ? '' : ` (${where})`,
      items: isSorted ? items.toSorted(byLabel) : items,
    };
  });
  if (groups.length === 0) return undefined;

  const select = element(
    'select',
    { ariaLabel: name },
    ...groups.map(({ label, suffix, items }) =>
      element(
        'optgroup',
        { label },
        ...items.map((it) => element('option', {}, labelOf(it) + suffix)),
      ),
    ),
  );
  const all = groups.flatMap(({ items }) => items);
  const body = div('chosen');
  const open = (): void => {
    const item = all[select.selectedIndex];
    if (item) body.replaceChildren(div('stack', ...draw(item)));
  };
  select.onchange = open;
  open();
  const sizes = div('sizes muted', groups.map(({ label }) => label).join(', '));
  return div('stack', div('menu', select, sizes), body);
}
