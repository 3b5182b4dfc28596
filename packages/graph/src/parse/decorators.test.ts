import { entriesOf, fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';
import { moduleOf } from '../__tests__/modules';

const entryOf = (text: string) => moduleOf('a.ts', text).entry;
const NEST = "import { Controller, Get, Post, Query } from '@nestjs/common';";

test('a controller is named by its prefix, and lists the full path of each handler', async () => {
  const graph = await graphOf({
    'books.ts': `${NEST} const BASE = 'books/';
      @Controller({ path: BASE, version: '1' }) export class Books {
        @Get() all(@Query() query) {}
        @Post([':id/lend', '/:id/return']) move() {}
      }`,
  });
  expect(fileOf(graph, 'books.ts').entry).toEqual({
    kind: 'NestJS controller',
    name: '/books',
    routes: ['/books', '/books/:id/lend', '/books/:id/return'],
  });
  expect(fileOf(graph, 'books.ts').risk.level).toBe('medium');
});

test('a prefix that the file does not show gives no name and no routes', () => {
  expect(
    entryOf(`${NEST} import { BASE } from './b'; @Controller(BASE) class A { @Get(':id') a() {} }`),
  ).toEqual({ kind: 'NestJS controller' });
});

test.each([
  ["import * as gql from '@nestjs/graphql'; @gql.Resolver() class A {}", 'GraphQL resolver'],
  ["import { Cron as At } from '@nestjs/schedule'; class A { @At('') a() {} }", 'scheduled job'],
  [
    "import { Controller } from '@nestjs/common/decorators'; @Controller() class A {}",
    'NestJS controller',
  ],
  ["import { Route } from 'tsoa'; @Route('a') export default class A {}", 'controller'],
  [
    `${NEST} import { EventPattern } from '@nestjs/microservices';
     @Controller() class A { @EventPattern('lent') a() {} }`,
    'message handler',
  ],
  ["import { Controller } from './mine'; @Controller('a') class A {}", undefined],
  [`${NEST} // @Controller('a')\nclass A { a(@Query() query) {} }`, undefined],
])('goes by the package behind a decorator: %s', (text, kind) => {
  expect(entryOf(text)?.kind).toBe(kind);
});

test("a project's own decorator makes entry points, and is none", async () => {
  expect(
    await entriesOf('@nestjs/schedule', 'empty.ts', {
      'nightly.ts':
        "import { Cron } from '@nestjs/schedule'; export const Nightly = () => Cron('0 0 * * *');",
      'index.ts': "export * from './nightly';",
      'fines.ts': "import { Nightly } from '.'; export class Fines { @Nightly() add() {} }",
    }),
  ).toEqual(['fines.ts: scheduled job']);
});
