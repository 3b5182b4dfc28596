import { angularTest } from './angular-test';
import { bunTest } from './bun-test';
import type { Convention } from './convention';
import { cypress } from './cypress';
import { docusaurus } from './docusaurus';
import { eslint } from './eslint';
import { jest } from './jest';
import { mocha } from './mocha';
import { next } from './next';
import { nodeTest } from './node-test';
import { nuxt } from './nuxt';
import { playwright } from './playwright';
import { reactRouter } from './react-router';
import { sveltekit } from './sveltekit';
import { typescript } from './typescript';
import { unpluginIcons } from './unplugin-icons';
import { vitest } from './vitest';

export const CONVENTIONS: Convention[] = [
  angularTest,
  bunTest,
  mocha,
  nodeTest,
  cypress,
  next,
  docusaurus,
  eslint,
  jest,
  nuxt,
  playwright,
  reactRouter,
  sveltekit,
  typescript,
  unpluginIcons,
  vitest,
];
