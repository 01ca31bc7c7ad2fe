export { createSynode } from './create-synode.ts';
export type { Synode } from './synode.ts';
