import type { Convention } from '@ctxgraph/model';
import { babel } from './bundlers/babel';
import { bundlers } from './bundlers/bundlers';
import { deno } from './bundlers/deno';
import { moduleFederation } from './bundlers/module-federation';
import { unplugin } from './bundlers/unplugin';
import { vite } from './bundlers/vite';
import { webpack } from './bundlers/webpack';
import { angular } from './frameworks/angular';
import { astro } from './frameworks/astro';
import { browserExtension, plasmo, wxt } from './frameworks/browser-extension';
import { createReactApp } from './frameworks/create-react-app';
import { decorated } from './frameworks/decorated';
import { docusaurus } from './frameworks/docusaurus';
import { ember } from './frameworks/ember';
import { expo } from './frameworks/expo';
import { cloudflarePages, netlify, serverless, vercel } from './frameworks/hosted-functions';
import { nest } from './frameworks/nest';
import { next } from './frameworks/next';
import { nuxt } from './frameworks/nuxt';
import { oclif } from './frameworks/oclif';
import { reactRouter } from './frameworks/react-router';
import { routers } from './frameworks/routers';
import { sveltekit } from './frameworks/sveltekit';
import { tanstackRouter } from './frameworks/tanstack-router';
import { trigger } from './frameworks/trigger';
import { vscodeExtension } from './frameworks/vscode-extension';
import { angularTest } from './runners/angular-test';
import { ava } from './runners/ava';
import { bunTest } from './runners/bun-test';
import { cypress } from './runners/cypress';
import { jest } from './runners/jest';
import { mocha } from './runners/mocha';
import { nodeTest } from './runners/node-test';
import { playwright } from './runners/playwright';
import { vitest } from './runners/vitest';
import { collections } from './tools/collections';
import { configPlugins } from './tools/config-plugins';
import { eslint } from './tools/eslint';
import { graphqlCodegen } from './tools/graphql-codegen';
import { knex, migrators, mikroOrm, pgMigrate, sequelize, typeOrm } from './tools/migrators';
import { moon } from './tools/moon';
import { nxExecutors } from './tools/nx-executors';
import { opencodePlugins } from './tools/opencode';
import { oxlint } from './tools/oxlint';
import { packageScripts } from './tools/package-scripts';
import { pipelines } from './tools/pipelines';
import { prisma } from './tools/prisma';
import { typescript } from './tools/typescript';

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
