export { startCollector, type StartedCollector } from './collector/start-collector.ts';
