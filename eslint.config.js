const js = require('@eslint/js');
const stylistic = require('@stylistic/eslint-plugin');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** A package may import only from those in later rows. docs/architecture.md shows the same order. */
const PACKAGES = [
  ['workbench'],
  ['query-sparql-lateral'],
  ['actor-query-parse-lateral', 'actor-optimize-query-operation-lateral', 'actor-query-operation-lateral', 'comunica-4'],
  ['files-lateral', 'results-lateral'],
  ['bridge-lateral'],
  ['endpoints-lateral'],
  ['stores-lateral'],
  ['evaluator-lateral'],
  ['algebra-lateral'],
];
/** A folder of the evaluator may import only from those after it. */
const EVALUATOR_FOLDERS = ['operators', 'planner', 'sources', 'values', 'rows'];
const BRIDGE_ROW = PACKAGES.findIndex(row => row.includes('bridge-lateral'));

function forbiddenIn(name) {
  const row = PACKAGES.findIndex(each => each.includes(name));
  return [
    { regex: `^@comunica-lateral/(?!(?:${PACKAGES.slice(row + 1).flat().join('|')})(?:/|$))`, message: `That package is not below ${name}.` },
    ...row < BRIDGE_ROW ? [] : [
      { regex: '^node:', message: 'This package runs in browsers.' },
      row === BRIDGE_ROW ?
        { regex: '^@comunica/', allowTypeImports: true, message: 'The bridge runs on either version of Comunica: import only types.' } :
        { regex: '^@comunica/', message: 'Only the bridge, and the packages above it, know Comunica.' },
    ],
  ];
}

const forbid = (folder, patterns) =>
  ({ files: [`packages/${folder}/**/*.ts`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } });

const layering = [
  // A package that is not listed may import none of the others.
  forbid('*/src', [{ regex: '^@comunica-lateral/', message: 'Give this package a place in PACKAGES, in eslint.config.js.' }]),
  ...PACKAGES.flat().map(name => forbid(`${name}/src`, forbiddenIn(name))),
  ...EVALUATOR_FOLDERS.map((folder, position) => forbid(`evaluator-lateral/src/${folder}`, [
    ...forbiddenIn('evaluator-lateral'),
    ...EVALUATOR_FOLDERS.slice(0, position).map(above => ({ regex: `^(\\.\\./)+${above}/`, message: `${folder}/ is below ${above}/.` })),
  ])),
];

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
