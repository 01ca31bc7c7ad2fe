// For the other @synode packages only: seeds, compiled journeys and runs. It repeats some public
// functions, because the main entry loads Zod, which would slow every runner's setup file.
export { compileJourneys } from '../definitions/compile-journey.ts';
export type {
  CompiledJourney,
  CompiledMachine,
  CompiledState,
  CompiledStep,
} from '../definitions/compiled.ts';
export { findEndlessState } from '../definitions/endless-state.ts';
export { checkEventName, eventNames } from '../definitions/event-names.ts';
export { rangeOf } from '../definitions/ranges.ts';
export { createRandom } from '../random/random.ts';
export { drawSeed, seedRule } from '../random/seed.ts';
export { collect, collectAsync, type RunHooks } from '../runs/collect.ts';
export { firstCompleteUser } from '../runs/first-complete-user.ts';
export { collectRules, runRules } from '../runs/options.ts';
export { stream } from '../runs/stream.ts';
export { type Candidate, candidates } from '../runs/user-search.ts';
export { buildDataset } from '../simulation/build-dataset.ts';
export { DatasetStore } from '../simulation/dataset-store.ts';
export { idsOfUser } from '../simulation/identity.ts';
