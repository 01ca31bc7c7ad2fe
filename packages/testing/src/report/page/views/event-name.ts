import { element, span } from '../element.ts';
import { visible } from '../format.ts';
import type { Report } from '../report.ts';

/** An event's name, behind the dot of colour that it has all over the page. */
export function eventName({ colorOf }: Report, name: string): HTMLElement {
  const dot = element('i', { className: 'dot', style: `background:${colorOf(name)}` });
  return element('span', { className: 'name', title: name }, dot, span('clip', visible(name)));
}
