// Unit test files share a process, so each must leave the globals as it found them.
import { afterAll, vi } from 'vitest';

afterAll(() => {
  // Spies first: restoring a spy on a fake timer puts that fake timer back.
  vi.restoreAllMocks().useRealTimers().unstubAllEnvs().unstubAllGlobals();
});
