export * from './check/index.ts';
export * from './helper/index.ts';
export * from './live/index.ts';
export * from './matchers/index.ts';
export * from './seeds/index.ts';
