import type { Event } from '@synode/core';

/** How a test hears from its helper and the helper's forks. */
export interface Watcher {
  onUse?: () => void;
  onEvent?: (event: Event) => void;
  /** Takes a way to stop a run that may outlast the test. */
  onRun?: (stop: () => void) => void;
}
