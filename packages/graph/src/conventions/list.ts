import { angular } from './angular';
import { angularTest } from './angular-test';
import { astro } from './astro';
import { ava } from './ava';
import { babel } from './babel';
import { browserExtension, plasmo, wxt } from './browser-extension';
import { bunTest } from './bun-test';
import { bundlers } from './bundlers';
import { collections } from './collections';
import { configPlugins } from './config-plugins';
import type { Convention } from './convention';
import { createReactApp } from './create-react-app';
import { cypress } from './cypress';
import { decorated } from './decorated';
import { deno } from './deno';
import { docusaurus } from './docusaurus';
import { ember } from './ember';
import { eslint } from './eslint';
import { expo } from './expo';
import { graphqlCodegen } from './graphql-codegen';
import { cloudflarePages, netlify, serverless, vercel } from './hosted-functions';
import { jest } from './jest';
import { knex, migrators, mikroOrm, pgMigrate, sequelize, typeOrm } from './migrators';
import { mocha } from './mocha';
import { moduleFederation } from './module-federation';
import { moon } from './moon';
import { nest } from './nest';
import { next } from './next';
import { nodeTest } from './node-test';
import { nuxt } from './nuxt';
import { nxExecutors } from './nx-executors';
import { oclif } from './oclif';
import { opencodePlugins } from './opencode';
import { oxlint } from './oxlint';
import { packageScripts } from './package-scripts';
import { pipelines } from './pipelines';
import { playwright } from './playwright';
import { prisma } from './prisma';
import { reactRouter } from './react-router';
import { routers } from './routers';
import { sveltekit } from './sveltekit';
import { tanstackRouter } from './tanstack-router';
import { trigger } from './trigger';
import { typescript } from './typescript';
import { unplugin } from './unplugin';
import { vite } from './vite';
import { vitest } from './vitest';
import { vscodeExtension } from './vscode-extension';
import { webpack } from './webpack';

/** Where several claim one file as an entry point, the first names it. */
export const CONVENTIONS: Convention[] = [
  // Test runners
  angularTest,
  ava,
  bunTest,
  cypress,
  jest,
  mocha,
  nodeTest,
  playwright,
  vitest,
  // Frameworks
  angular,
  astro,
  createReactApp,
  docusaurus,
  ember,
  expo,
  nest,
  next,
  nuxt,
  oclif,
  reactRouter,
  sveltekit,
  tanstackRouter,
  trigger,
  decorated,
  routers,
  // Migrators
  migrators,
  knex,
  mikroOrm,
  pgMigrate,
  sequelize,
  typeOrm,
  // Hosts of extensions and functions
  browserExtension,
  plasmo,
  wxt,
  vscodeExtension,
  collections,
  cloudflarePages,
  netlify,
  serverless,
  vercel,
  // Bundlers and generators
  moduleFederation,
  unplugin,
  babel,
  deno,
  graphqlCodegen,
  prisma,
  vite,
  webpack,
  // Others
  eslint,
  moon,
  opencodePlugins,
  oxlint,
  typescript,
  nxExecutors,
  packageScripts,
  bundlers,
  pipelines,
  configPlugins,
];
