// Replaces the global of this name in a bundle.
export { TextDecoder } from 'node:util';
