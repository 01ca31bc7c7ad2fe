import type { Fields } from '../utils/guards.ts';
import type { UserContext } from './context.ts';
import type { Computed, Count } from './step.ts';

/** What a group's `traits` function is given. */
export interface GroupContext extends Pick<UserContext, 'random' | 'dataset'> {
  /** When the group's first member starts. */
  readonly now: Date;
  readonly groupId: string;
  readonly size: number;
}

/** A kind of account, team or household. */
export interface GroupDefinition<Traits = Fields> {
  readonly id: string;
  /** How many users each group has. */
  readonly size: Computed<Count, Pick<GroupContext, 'random' | 'dataset'>>;
  /** Called once for each group. Its members share the result, which is frozen. */
  readonly traits?: (context: GroupContext) => Traits;
}
