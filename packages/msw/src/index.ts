export { createCollector } from './collector/create-collector.ts';
export type {
  CollectedRequest,
  Collector,
  CollectorFault,
  CollectorOptions,
} from './collector/types.ts';
export { createEventFeed, type EventFeedOptions } from './feed/create-event-feed.ts';
export { createMockApi, type MockApi, type MockApiOptions } from './mock-api/create-mock-api.ts';
export type { Rejection } from '@synode/trackers/internal';
