import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** What each package's source may import. `types` are for `import type` alone; `node` allows Node's own modules. */
const BOUNDARIES = {
  numerics: { values: [] },
  model: { values: ['numerics'] },
  solver: { values: ['numerics', 'model'] },
  market: { values: ['numerics', 'model'] },
  portfolio: { values: ['numerics', 'model', 'solver'] },
  verify: { values: ['model', 'solver', 'portfolio'] },
  report: { values: ['model'], types: ['solver', 'portfolio', 'verify'] },
  conelq: { values: ['model', 'solver', 'market', 'portfolio', 'verify', 'report'] },
  cli: { values: ['api', 'model', 'solver', 'market', 'portfolio', 'verify', 'report'], node: true },
  docs: { values: ['api'] },
};

function boundary([name, { values, types = [], node = false }]) {
  const message = `packages/${name} may not import this: see the map of packages in CONTRIBUTING.md.`;
  const outside = `^@conelq.(?!(${[...values, ...types, name].join('|')})\\b)`;
  const builtin = `^(node:|(${builtinModules.filter((module) => !module.includes('/')).join('|')})$)`;
  const forbidden = node ? [outside] : [outside, builtin];
  const patterns = [
    ...forbidden.map((regex) => ({ regex, message })),
    ...types.map((other) => ({ regex: `^@conelq/${other}\\b`, allowTypeImports: true, message })),
    { regex: '^\\.\\./.*/src/', message: 'Import another package by its name.' },
  ];
  const dynamic = [...forbidden, ...types.map((other) => `^@conelq.${other}\\b`)];
  return {
    files: [`packages/${name}/src/**`],
    ignores: ['**/*.{css,json,md,svg}'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': [
        'error',
        ...dynamic.map((regex) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
      ],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'dist-*', '.nx', '**/test/fixtures', '**/.vitepress/{cache,dist,.temp}']),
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
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ['**/test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  Object.entries(BOUNDARIES).map(boundary),
);
