/** Whether Node's own modules can be loaded with `process.getBuiltinModule`, as a browser's cannot. */
export const isNode: boolean = typeof process !== 'undefined' && 'getBuiltinModule' in process;
