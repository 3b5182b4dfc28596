import type { Convention } from './convention';
import { cypress } from './cypress';
import { docusaurus } from './docusaurus';
import { eslint } from './eslint';
import { jest } from './jest';
import { nuxt } from './nuxt';
import { playwright } from './playwright';
import { reactRouter } from './react-router';
import { sveltekit } from './sveltekit';
import { typescript } from './typescript';
import { unpluginIcons } from './unplugin-icons';
import { vitest } from './vitest';

export const CONVENTIONS: Convention[] = [
  cypress,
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
