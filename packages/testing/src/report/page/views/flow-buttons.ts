import { END, type FlowEdge, type NodeId, START, type Tally } from '../count-flow.ts';
import { type Child, element } from '../element.ts';
import { plural, visible } from '../format.ts';
import type { Filter } from '../report.ts';

/** Makes the buttons of a flow, which say their counts in words and list their users. */
export interface FlowButtons {
  node: (id: NodeId, tally: Tally, ...children: Child[]) => HTMLButtonElement;
  edge: (edge: FlowEdge, ...children: Child[]) => HTMLButtonElement;
}

export const nodeLabel = (id: NodeId): string =>
  id === START ? 'Start' : id === END ? 'End' : visible(id);

export function flowButtons(show: (filter: Filter) => void): FlowButtons {
  function button(
    title: string,
    label: string,
    tally: Tally,
    children: Child[],
  ): HTMLButtonElement {
    const onclick = (): void => {
      const marked = new Set(tally.events);
      show({ label, users: tally.users, marks: (event) => marked.has(event) });
    };
    const disabled = tally.count === 0;
    return element('button', { title, ariaLabel: title, disabled, onclick }, ...children);
  }

  return {
    node(id, tally, ...children) {
      const [name, users] = [nodeLabel(id), plural(tally.users.length, 'user')];
      if (typeof id !== 'string')
        return button(`${name}: ${users}`, 'in the flow', tally, children);
      const title = `${name}: ${plural(tally.count, 'event')}, ${users}`;
      return button(title, `sent ${name}`, tally, children);
    },
    edge(edge, ...children) {
      const [from, to] = [nodeLabel(edge.from), nodeLabel(edge.to)];
      const title = `${from} to ${to}: ${plural(edge.count, 'time')}, ${plural(edge.users.length, 'user')}`;
      if (edge.from === START) return button(title, `started with ${to}`, edge, children);
      if (edge.to === END) return button(title, `ended with ${from}`, edge, children);
      return button(title, `went from ${from} to ${to}`, edge, children);
    },
  };
}
