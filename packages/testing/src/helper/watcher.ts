import type { RunHooks } from '@synode/core/internal';

/** How a test hears from its helper and the helper's forks. */
export interface Watcher extends RunHooks {
  onUse?: () => void;
}
