// The one JavaScript file behind all `@synode/core/internal/*` entries, each of which has its own
// types. As separate files they would add 17 ms to the setup of every test file in Vitest.
export * from './internal/diagnostics.ts';
export * from './internal/events.ts';
export * from './internal/output.ts';
export * from './internal/personal-data.ts';
export * from './internal/runs.ts';
export * from './internal/utils.ts';
export * from './internal/validation.ts';
