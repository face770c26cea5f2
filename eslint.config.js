const js = require('@eslint/js');
const stylistic = require('@stylistic/eslint-plugin');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** Each folder of the evaluator may import only from those after it. */
const LAYERS = ['comunica', 'operators', 'planner', 'sources', 'values', 'rows'];

const layering = LAYERS.map((layer, position) => ({
  files: [`packages/evaluator-lateral/src/${layer}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': ['error', {
      patterns: [
        ...LAYERS.slice(0, position).map(above => ({ regex: `^(\\.\\./)+${above}/`, message: `${layer}/ is below ${above}/.` })),
        { regex: '^node:', message: 'The evaluator runs in browsers.' },
        { regex: '^@comunica/', allowTypeImports: true, message: 'The evaluator runs on either version of Comunica: import only types.' },
      ],
    }],
  },
}));

module.exports = defineConfig(
  { ignores: ['coverage/', 'dist/', 'examples/own-engine/engine.js', 'packages/*/lib/', 'packages/*/engine-*.js', 'packages/*/workbench/'] },
  js.configs.recommended,
  stylistic.configs.customize({ semi: true, braceStyle: '1tbs' }),
  {
    rules: {
      'curly': 'error',
      'eqeqeq': 'error',
      'prefer-const': 'error',
      '@stylistic/generator-star-spacing': ['error', { before: false, after: true }],
      '@stylistic/indent': ['error', 2, { SwitchCase: 1, flatTernaryExpressions: true }],
      '@stylistic/max-len': ['error', { code: 140, ignoreStrings: true, ignoreTemplateLiterals: true, ignorePattern: '@defaultNested' }],
      '@stylistic/multiline-ternary': 'off',
      '@stylistic/operator-linebreak': ['error', 'after', { overrides: { '|': 'before' } }],
      '@stylistic/quotes': ['error', 'single', { avoidEscape: true }],
      '@stylistic/yield-star-spacing': ['error', 'after'],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: globals.node },
  },
  {
    files: ['**/test/**/*.js'],
    languageOptions: { globals: globals.jest },
  },
  {
    files: ['test/browser/**'],
    languageOptions: { globals: globals.browser },
  },
  layering,
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-member-accessibility': 'error',
    },
  },
);
