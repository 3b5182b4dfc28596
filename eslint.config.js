import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A package may import those before it. */
const ORDER = [
  'workspace',
  'graph',
  'knowledge',
  'documents',
  'ask',
  'agents',
  'check',
  'team',
  'map',
  'setup',
];
const LAYERS = {
  ...Object.fromEntries(ORDER.map((name, index) => [name, ORDER.slice(0, index)])),
  nx: ORDER,
  turbo: ORDER,
  cli: [...ORDER, 'nx', 'turbo'],
};

const layering = Object.entries(LAYERS).flatMap(([name, allowed]) =>
  [
    [`packages/${name}/**`, allowed],
    [`packages/${name}/**/{*.test.ts,__tests__/*}`, [...allowed, 'testing']],
  ].map(([files, packages]) => ({
    files: [files],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^@ctxgraph/(?!(${packages.join('|')})$)`,
              message: `${name} may import: ${packages.join(', ') || 'no other package'}.`,
            },
            { regex: '^\\.\\./.*/src/', message: 'Import other packages by name.' },
          ],
        },
      ],
    },
  })),
);

export default defineConfig(
  { ignores: ['dist', '.nx', '.ctx'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', 'example/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['bin/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  layering,
);
