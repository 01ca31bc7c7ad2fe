// For the other @synode packages only: nothing here is promised to users. Unlike the main entry,
// this one loads no Zod, which keeps a runner's setup file quick.
export { brand } from './errors/brand.ts';
export { messageOf } from './errors/message-of.ts';
export { nearest } from './errors/nearest.ts';
export { show } from './errors/show.ts';
export { SynodeError } from './errors/synode-error.ts';
export { checkOptions, checkValue } from './options/check-options.ts';
export { rules, type Rule } from './options/rules.ts';
export { isDate, isPlainObject, isRecord, isThenable } from './values/guards.ts';
export * from './serialize/index.ts';
