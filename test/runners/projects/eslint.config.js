import globals from 'globals';
import base from '../../../eslint.config.js';

// The Jest projects are written as Jest's users write: CommonJS in `.js` files, with globals.
export default [
  ...base,
  {
    files: ['jest*/**/*.js'],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
];
