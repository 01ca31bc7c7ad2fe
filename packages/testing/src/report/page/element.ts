export type Child = Node | string | false | undefined;

type Props<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], 'style' | 'innerHTML' | 'outerHTML'>
> & { style?: string };

/** Builds an element. Strings become text nodes, so nothing in an event is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Props<Tag>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), props);
  for (const child of children) if (child) node.append(child);
  return node;
}

/** Builds an SVG element. It takes no text, and its attributes must not come from an event. */
export function svg(
  tag: 'svg' | 'path',
  attributes: Record<string, string | number>,
  ...children: SVGElement[]
): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** A `span` with a class. */
export const span = (className: string, ...children: Child[]): HTMLElement =>
  element('span', { className }, ...children);

/** A `div` with a class. */
export const div = (className: string, ...children: Child[]): HTMLElement =>
  element('div', { className }, ...children);

/** One titled part of the page. */
export function panel(title: string, note: Child, ...children: Child[]): HTMLElement {
  const heading = element('header', {}, element('h2', {}, title), span('muted', note));
  return element('section', { className: 'panel', ariaLabel: title }, heading, ...children);
}

/** Marks `button` as the chosen one among its siblings. */
export function choose(button: HTMLElement): void {
  for (const sibling of button.parentElement?.children ?? []) {
    sibling.ariaCurrent = sibling === button ? 'true' : null;
  }
}
