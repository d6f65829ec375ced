import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['target'] },
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-lines': ['error', 600],
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['src/main/js/*.js'], languageOptions: { globals: globals['shared-node-browser'] } },
  { files: ['src/main/js/console/*.js'], languageOptions: { globals: globals.browser } },
  { files: ['src/main/js/cli/*.js', 'src/test/**'], languageOptions: { globals: globals.nodeBuiltin } },
];
