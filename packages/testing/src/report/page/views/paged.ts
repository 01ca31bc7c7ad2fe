import { div, element } from '../element.ts';
import { number } from '../format.ts';

/**
 * Draws `size` items from the index `from`, with buttons for the rest. No list puts more than a
 * page into the document unasked, which is what keeps a large report quick.
 */
export function paged<T>(
  items: readonly T[],
  { size, from = 0 }: { size: number; from?: number },
  draw: (item: T, index: number) => Node,
): HTMLElement {
  const page = (start: number, end: number): Node[] =>
    items.slice(start, end).map((item, offset) => draw(item, start + offset));
  const button = (label: string, replacement: () => Node[]): Node => {
    const node = element('button', { className: 'more' }, label);
    node.onclick = () => {
      node.replaceWith(...replacement());
    };
    return node;
  };

  const onwards = (start: number): Node[] => {
    const end = start + size;
    if (end >= items.length) return page(start, end);
    const label = `Show more (${number(items.length - end)} left)`;
    return [...page(start, end), button(label, () => onwards(end))];
  };
  const before = (end: number): Node[] => {
    if (end === 0) return [];
    const start = Math.max(0, end - size);
    const label = `Show earlier (${number(end)} left)`;
    return [button(label, () => [...before(start), ...page(start, end)])];
  };

  return div('paged', ...before(from), ...onwards(from));
}
