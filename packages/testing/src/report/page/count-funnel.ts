import { prerequisites } from '../prerequisites.ts';
import type { Funnel, FunnelStep } from '../report-data.ts';
import type { User } from './unpack.ts';

/** Who is still in a funnel, and the index of each one's first event that no step has used. */
export type Progress = ReadonlyMap<User, number>;

export interface FunnelRow extends FunnelStep {
  reached: User[];
  /** Those who reached the required step before this one, and never this one. */
  lost: User[];
}

export const fromTheStart = (users: readonly User[]): Progress =>
  new Map(users.map((user) => [user, 0]));

/** Moves each user past their next event called `name`, and leaves out those who have none. */
export function advance(progress: Progress, name: string): Progress {
  const next = new Map<User, number>();
  for (const [user, from] of progress) {
    let index = from;
    while (index < user.events.length && user.events[index]?.name !== name) index++;
    if (index < user.events.length) next.set(user, index + 1);
  }
  return next;
}

/** Counts who takes each step of `funnel`, after the funnels of the journeys that it requires. */
export function countFunnel(
  funnel: Funnel,
  all: readonly Funnel[],
  users: readonly User[],
): FunnelRow[] {
  let progress = afterRequired(funnel, all, users);

  return funnel.steps.map((step, index) => {
    const [before, after] = [progress, advance(progress, step.name)];
    if (!step.optional) {
      progress = after;
      const lost = [...before.keys()].filter((user) => !after.has(user));
      return { ...step, reached: [...after.keys()], lost };
    }
    // Once a user has taken the next required step, the event belongs to a later visit.
    const required = funnel.steps.slice(index).find(({ optional }) => !optional);
    const limits = required && advance(before, required.name);
    const reached = [...after].filter(([user, at]) => at < (limits?.get(user) ?? Infinity));
    return { ...step, reached: reached.map(([user]) => user), lost: [] };
  });
}

/** Moves each user past the funnels of the journeys that `journey` requires. */
export function afterRequired(
  journey: Pick<Funnel, 'requires'>,
  all: readonly Funnel[],
  users: readonly User[],
): Progress {
  return prerequisites(journey, all)
    .flatMap(({ steps }) => steps.filter(({ optional }) => !optional))
    .reduce((before, { name }) => advance(before, name), fromTheStart(users));
}
