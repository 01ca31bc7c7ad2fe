import type { Flow, Funnel, JourneyNames } from '../report-data.ts';
import { afterRequired } from './count-funnel.ts';
import type { PageEvent, User } from './unpack.ts';

/** Symbols, so that no event's name can be taken for them. */
export const START = Symbol('Start');
export const END = Symbol('End');

export type NodeId = string | typeof START | typeof END;

/** How often something happened, to whom, and in which events. */
export interface Tally {
  count: number;
  users: User[];
  events: PageEvent[];
}

export interface FlowEdge extends Tally {
  from: NodeId;
  to: NodeId;
}

export interface FlowCounts {
  /** The start, every name of the journey, and the end. */
  nodes: ReadonlyMap<NodeId, Tally>;
  /** The most common first. */
  edges: FlowEdge[];
  /** Those who have some of the journey's names, but from another journey. */
  leftOut: User[];
}

/** Counts each event of a journey, and each pair of them that a user sent one after the other. */
export function countFlow(
  flow: Flow,
  funnels: readonly Funnel[],
  users: readonly User[],
): FlowCounts {
  const ids: NodeId[] = [START, ...flow.names, END];
  const nodes = new Map<NodeId, Tally>(ids.map((id) => [id, emptyTally()]));
  const edgesFrom = new Map(ids.map((id) => [id, new Map<NodeId, FlowEdge>()]));
  const leftOut: User[] = [];
  const isOwn = ({ name }: PageEvent): boolean => nodes.has(name);

  function addEdge(user: User, previous?: PageEvent, next?: PageEvent): void {
    const [from, to]: [NodeId, NodeId] = [previous?.name ?? START, next?.name ?? END];
    const edge = edgesFrom.get(from)?.get(to) ?? { from, to, ...emptyTally() };
    edgesFrom.get(from)?.set(to, edge);
    add(edge, user, previous, next);
  }

  for (const [user, events] of eventsAfterRequired(flow, funnels, users)) {
    const path = events.filter(isOwn);
    if (path.length === 0 || fitsAnotherJourney(flow, events)) {
      if (user.events.some(isOwn)) leftOut.push(user);
      continue;
    }
    add(nodes.get(START), user, path[0]);
    path.forEach((event, index) => {
      add(nodes.get(event.name), user, event);
      addEdge(user, path[index - 1], event);
    });
    addEdge(user, path.at(-1));
    add(nodes.get(END), user, path.at(-1));
  }

  const edges = [...edgesFrom.values()].flatMap((targets) => [...targets.values()]);
  return { nodes, edges: edges.sort((a, b) => b.count - a.count), leftOut };
}

const emptyTally = (): Tally => ({ count: 0, users: [], events: [] });

function add(tally: Tally | undefined, user: User, ...events: (PageEvent | undefined)[]): void {
  if (!tally) return;
  tally.count++;
  // Users are counted one at a time, so only the last can be this one.
  if (tally.users.at(-1) !== user) tally.users.push(user);
  for (const event of events) if (event) tally.events.push(event);
}

/**
 * A user who has not been through the required funnels keeps every event, since a capture can begin
 * after them, and a funnel follows only one option of a branch.
 */
function eventsAfterRequired(
  flow: Flow,
  funnels: readonly Funnel[],
  users: readonly User[],
): [User, PageEvent[]][] {
  const sorted = new Map(users.map((user) => [user, { ...user, events: inTimeOrder(user) }]));
  const starts = afterRequired(flow, funnels, [...sorted.values()]);
  return [...sorted].map(([user, copy]) => [user, copy.events.slice(starts.get(copy))]);
}

/** A test's report keeps events in the order in which they were checked. */
function inTimeOrder({ events }: User): PageEvent[] {
  if (events.some(({ time }) => time === null)) return events;
  return events.toSorted((a, b) => Number(a.time) - Number(b.time));
}

/** Events do not say which journey made them, so this goes by which names a user has. */
function fitsAnotherJourney(flow: Flow, events: readonly PageEvent[]): boolean {
  if (flow.alternatives.length === 0) return false;
  const sent = new Set(events.map(({ name }) => name));
  const sentIn = ({ names }: JourneyNames): string[] => names.filter((name) => sent.has(name));
  const hasOpened = ({ opening }: JourneyNames): boolean => opening.every((name) => sent.has(name));
  const here = sentIn(flow);
  return flow.alternatives.some((other) => {
    const there = sentIn(other);
    if (!here.every((name) => there.includes(name))) return false;
    return there.length > here.length || (hasOpened(other) && !hasOpened(flow));
  });
}
