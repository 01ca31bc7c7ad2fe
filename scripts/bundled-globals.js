// These replace the globals of the same names in the libraries that @synode/files bundles.

// Jest's jsdom has neither.
export { TextDecoder, TextEncoder } from 'node:util';

/** Jest's fake timers would hold the callback, so that a workbook is never read. */
export function queueMicrotask(callback) {
  void Promise.resolve().then(callback);
}
