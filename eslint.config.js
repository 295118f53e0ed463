import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const PUBLIC_ENTRIES = ['api', 'api/market', 'api/verify', 'api/report'];

/**
 * What each package's source may import. `types` are for `import type` alone. `subjects` give their types and their
 * solve functions, so that the verifier shares no arithmetic with what it checks. `entries` are exact import paths, and
 * `node` allows Node's own modules.
 */
const BOUNDARIES = {
  numerics: {},
  model: { values: ['numerics'] },
  solver: { values: ['numerics', 'model'] },
  market: { values: ['numerics', 'model'] },
  portfolio: { values: ['numerics', 'model', 'solver'] },
  verify: { values: ['model'], subjects: ['solver', 'portfolio'] },
  report: { values: ['model'], types: ['solver', 'market', 'portfolio', 'verify'] },
  conelq: { values: ['numerics', 'model', 'solver', 'market', 'portfolio', 'verify', 'report'] },
  cli: { entries: PUBLIC_ENTRIES, node: true },
  docs: { entries: PUBLIC_ENTRIES },
};

const BUILT_IN = `^(node:|(${builtinModules.filter((module) => !module.includes('/')).join('|')})$)`;

/** The verifier may import the model, so a kernel that the model passed on would reach it. */
const NUMERICS_PASSED_ON = {
  selector:
    ':matches(ExportAllDeclaration, ExportNamedDeclaration:has(ExportSpecifier[exportKind=value]))' +
    '[exportKind=value][source.value=/^@conelq.numerics/]',
  message: 'Import a kernel from @conelq/numerics where it is used. Only its types may be passed on.',
};

function boundary([name, { values = [], types = [], subjects = [], entries = [], node = false }]) {
  const message = `packages/${name} may not import this: see the map of packages in CONTRIBUTING.md.`;
  // A selector's pattern cannot hold a slash, so a dot stands for it.
  const within = (other) => `^@conelq.${other}\\b`;
  const allowed = [
    ...[...values, ...types, ...subjects, name].map((other) => `${other}\\b`),
    ...entries.map((entry) => `${entry.replace('/', '.')}$`),
  ];
  const forbidden = [`^@conelq.(?!${allowed.join('|')})`, '^\\.\\..*\\Wsrc\\W', ...(node ? [] : [BUILT_IN])];
  const patterns = [
    ...forbidden.map((regex) => ({ regex })),
    ...types.map((other) => ({ regex: within(other), allowTypeImports: true })),
    ...subjects.map((other) => ({ regex: within(other), allowTypeImports: true, allowImportNamePattern: '^solve' })),
  ];
  return {
    files: [`packages/${name}/src/**`],
    ignores: ['**/*.{css,json,md,svg}'],
    rules: {
      'no-restricted-imports': ['error', { patterns: patterns.map((pattern) => ({ ...pattern, message })) }],
      'no-restricted-syntax': [
        'error',
        ...patterns.map(({ regex }) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
        ...(name === 'model' ? [NUMERICS_PASSED_ON] : []),
      ],
    },
  };
}

export default defineConfig(
  globalIgnores([
    'dist',
    'dist-*',
    '.nx',
    '**/kernels/binary.js',
    '**/test/fixtures',
    '**/.vitepress/{cache,dist,.temp}',
  ]),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/essential']],
    languageOptions: { parserOptions: { parser: tseslint.parser } },
    // The type checker finds undefined names. Users' text must never become markup.
    rules: { 'no-undef': 'off', 'vue/no-v-html': 'error' },
  },
  {
    files: ['packages/*/src/**/*.{ts,vue}', 'packages/docs/.vitepress/**/*.ts', 'tools/**/*.ts'],
    ignores: ['tools/test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ['**/test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  Object.entries(BOUNDARIES).map(boundary),
);
