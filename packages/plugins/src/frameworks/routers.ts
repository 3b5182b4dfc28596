/** Servers whose routes are registered by calls, as in `app.get('/orders', list)`. */

import type { Convention } from '@ctxgraph/model';

export const routers: Convention = {
  name: 'Routers',
  routers: [
    {
      kind: 'Express routes',
      packages: ['express', 'express-promise-router'],
      exports: /^(default|I?Router|Express|Application)$/,
    },
    {
      kind: 'Fastify routes',
      packages: ['fastify', 'fastify-plugin'],
      exports: /^(default|fastify(Plugin)?|FastifyInstance|FastifyPlugin(Async|Callback)?)$/,
    },
    {
      kind: 'Fastify routes',
      packages: ['@fastify/type-provider-typebox', 'fastify-type-provider-zod'],
      exports: /^FastifyPlugin(Async|Callback)\w+$/,
    },
    {
      kind: 'Hono routes',
      packages: ['hono', 'hono/tiny', 'hono/quick', '@hono/zod-openapi'],
      exports: /^(OpenAPI)?Hono$/,
    },
    { kind: 'Koa routes', packages: ['@koa/router', 'koa-router'], exports: /^(default|Router)$/ },
    { kind: 'Elysia routes', packages: ['elysia'], exports: /^(default|Elysia)$/ },
    { kind: 'hapi routes', packages: ['@hapi/hapi'], exports: /^(default|[sS]erver)$/ },
  ],
};
