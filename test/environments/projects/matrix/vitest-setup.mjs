import { vi } from 'vitest';

// Before Synode loads, which is the harder order.
if (process.env.FAKE_TIMERS) vi.useFakeTimers();
await import('@synode/vitest/setup');
