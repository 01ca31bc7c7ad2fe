// For the other @synode packages only: finding personal data, through the encodings that it has.
export { digitsOf } from '../personal-data/detectors.ts';
export { toStandardBase64, unescapeText, utf8Of } from '../personal-data/encodings.ts';
export {
  type Finding,
  type KnownValue,
  type KnownValueFinder,
  Scanner,
} from '../personal-data/scanner.ts';
export type { Path } from '../personal-data/walk.ts';
