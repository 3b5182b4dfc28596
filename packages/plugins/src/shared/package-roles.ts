/** What importing or depending on a package shows, for packages that have no convention of their own. */

/** Packages with which a test runs code that it does not import, by what they steer. */
export const DRIVERS = {
  browser:
    /^(puppeteer(-core)?|playwright(-core)?|@playwright\/test|webdriverio|@wdio\/globals|selenium-webdriver|testcafe|@nuxt\/test-utils(\/e2e)?)$/,
  device: /^(detox|appium|webdriverio|@wdio\/globals)$/,
  http: /^(supertest|superagent|pactum|light-my-request|miniflare|wrangler|cloudflare:test)$/,
  process:
    /^((node:)?(child_process|worker_threads|vm)|execa|tinyexec|nano-spawn|cross-spawn|zx|shelljs|@oclif\/test)$/,
  build: /^(esbuild|webpack|rollup)$/,
};

/** Runners that have no convention. A test that imports one is for no other. */
export const UNKNOWN_RUNNER = /^(tap|tape|uvu|qunit|@japa\/runner)$/;

/** A unit test imports these too, to mock them. */
export const HTTP_CLIENT =
  /^((node:)?https?|axios|got|undici|node-fetch|ofetch|ky|ws|graphql-request)$/;

/** Some runners hand a test its browser or device as a global. */
export const DRIVER_GLOBALS = {
  browser: /\b(page|browser|cy)\.(goto|url|visit|get|navigateTo|click)\(|\bI\.amOnPage\(/,
  device: /\b(device|driver)\.\w+\(|\belement\(by\./,
};

/** How a test of a browser's runner shows that it uses a page, or the runner's HTTP client. */
export const OPENS_PAGE =
  /[pP]age\.\w+\(|\(\s*\{[^}]{0,200}\b(page|browser)\b[^}]{0,200}\}[^)]{0,80}\) *=>|\bnewPage\(|\bcy\./;
export const SENDS_REQUEST = /\brequest\.(get|post|put|patch|delete|fetch|newContext)\(/;

export const CONTAINER_LIBRARY = /^(testcontainers|dockerode|docker-compose)$/;

/** Code that imports one of these at run time makes a server. */
export const SERVER =
  /^(express|fastify|koa|hono|h3|polka|restify|elysia|@hapi\/hapi|@nestjs\/(core|testing)|@apollo\/server|apollo-server(-\w+)?|graphql-yoga|@feathersjs\/feathers|@adonisjs\/core)$/;

/** Through these, one application hands work to another. */
export const QUEUES = [
  'bull',
  'bullmq',
  'amqplib',
  'kafkajs',
  'nats',
  'pg-boss',
  'graphile-worker',
  '@nestjs/microservices',
  '@aws-sdk/client-sqs',
];

/** The dependencies that show where an application runs. */
export const PLATFORMS = {
  phone: /^(expo|react-native|@nativescript\/core)$/,
  docs: /^(@docusaurus\/core|vitepress|vuepress|@astrojs\/starlight|mintlify|rspress|@rspress\/core|docus)$/,
  /** Frameworks that answer requests as well as render pages. */
  server:
    /^(next|nuxt|astro|nitro(pack)?|wrangler|@sveltejs\/kit|@remix-run\/(dev|node)|@react-router\/(dev|node)|@tanstack\/\w+-start|@solidjs\/start|@builder\.io\/qwik-city|@angular\/ssr|@analogjs\/platform|@vercel\/node)$/,
  browser: /^(react-dom|react-scripts|vue|svelte|preact|solid-js|lit|ember-source|@angular\/core)$/,
};

/** Lets a phone application run in a browser too. */
export const PHONE_ON_WEB = 'react-native-web';

/** Programs that check or compile code, and run none of it. */
export const CHECKERS =
  /^((vue-)?tsc|tsgo|tsd|tstyche|svelte-check|flow|(es|ox|style|ts)lint|biome|xo|standard|prettier|publint|attw|knip|sherif|size-limit)$/;

export const ASSERTIONS = /^((node:)?assert(\/strict)?|chai)$/;
