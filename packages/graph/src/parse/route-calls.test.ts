import { expect, test } from 'vitest';
import { moduleOf } from '../__tests__/modules';

const entryOf = (text: string) => moduleOf('a.ts', text).entry;

test('the label holds no route, so that adding one changes no document', () => {
  expect(entryOf("import express from 'express'; express().get('/books', list);")).toEqual({
    kind: 'Express routes',
    routes: ['/books'],
  });
});

test.each([
  ["const r = require('express').Router(); r.route('/a').get(x).put(y); r.post('/b', x);", '/a /b'],
  ["const { Router } = require('express'); const r = Router(); r.get('/a/:id', x);", '/a/:id'],
  [
    "import type { Express } from 'express'; export default (app: Express) => app.get('/a', x);",
    '/a',
  ],
  [
    "import { Router } from 'express'; class A { r = Router(); constructor() { this.r.get('/a', x); } }",
    '/a',
  ],
  [
    "import { Hono } from 'hono'; const a = new Hono().basePath('/v1'); a.get('/a', x).put('/b', x);",
    '/v1/a /v1/b',
  ],
  [
    "import Router from '@koa/router'; const r = new Router({ prefix: '/a' }); r.get('/', x);",
    '/a',
  ],
  [
    "import type { FastifyPluginAsync } from 'fastify'; const p: FastifyPluginAsync = async (f) => { f.route({ url: '/a' }); };",
    '/a',
  ],
  ["import fp from 'fastify-plugin'; export default fp(async (f) => { f.get('/a', x); });", '/a'],
])('follows a router to its routes: %s', (text, routes) => {
  expect(entryOf(text)?.routes?.join(' ')).toBe(routes);
});

test.each([
  "import express from 'express'; const app = express(); client.post('/a', body); app.get('env');",
  "import type { Request } from 'express'; (req: Request) => req.get('/a', x);",
  "import type { FastifyInstance } from 'fastify'; (f: FastifyInstance) => f.cache.get('/a', x);",
  "import { Router } from './mine'; Router().get('/a', x);",
])('a call on anything else is no route: %s', (text) => {
  expect(entryOf(text)).toBeUndefined();
});

test.each([
  ["app.openapi(createRoute({ method: 'get', path: '/{id}' }), one);", ['/{id}']],
  ["const all = createRoute({ path: '/tags' }); app.openapi(all, list);", ['/tags']],
  ["import { all } from './schemas'; app.openapi(all, list);", []],
])('%s is a route', (call, routes) => {
  const app = "import { OpenAPIHono } from '@hono/zod-openapi'; const app = new OpenAPIHono();";
  expect(entryOf(app + call)).toEqual({ kind: 'Hono routes', routes });
});

test.each([
  ["export function setUp({ app }: Context) { app.post('/a', auth(), async (c) => c); }", ['/a']],
  ["export default (router) => { router.get('/a/:id', (c) => c); };", ['/a/:id']],
  ["import { app } from './client'; app.get('/a', (error) => error);", undefined],
  ["export const load = (app) => app.get('/a', { cache: true });", undefined],
])('a router that is handed over: %s', (text, routes) => {
  expect(entryOf(text)?.routes).toEqual(routes);
});
