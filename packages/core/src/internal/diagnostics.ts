// For the other @synode packages only: errors, warnings and checks of arguments.
export { ignoreRejection } from '../diagnostics/callback-results.ts';
export { checkOptions, checkValue } from '../diagnostics/check-options.ts';
export { type Rule, rules } from '../diagnostics/rules.ts';
export { warn, warnIgnored } from '../diagnostics/warn.ts';
export { privateHookMessage } from '../private-hooks.ts';
export { brand, SynodeError } from '../synode-error.ts';
