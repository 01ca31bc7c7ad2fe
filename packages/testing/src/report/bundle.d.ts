// What scripts/inline-bundle.js makes of such an import.
declare module '*?bundle' {
  export const script: string;
  export const style: string;
}

declare module '*.css';
