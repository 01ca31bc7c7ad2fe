export * from './check/public.ts';
export * from './helper/public.ts';
export * from './matchers/public.ts';
export * from './report/public.ts';
