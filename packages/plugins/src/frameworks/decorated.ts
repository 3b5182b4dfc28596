/** Frameworks besides NestJS that call classes which carry their decorators. */

import type { Convention } from '@ctxgraph/model';

const VERBS = ['Get', 'Post', 'Put', 'Patch', 'Delete', 'Head', 'Options', 'All'];
const LOWER_VERBS = ['get', 'post', 'put', 'patch', 'del'];

export const decorated: Convention = {
  name: 'Decorators',
  decorators: [
    {
      kind: 'controller',
      packages: ['routing-controllers'],
      names: ['Controller', 'JsonController'],
      handlers: VERBS,
    },
    { kind: 'controller', packages: ['tsoa', '@tsoa/runtime'], names: ['Route'], handlers: VERBS },
    {
      kind: 'controller',
      packages: ['@tsed/common', '@tsed/di', '@tsed/schema', '@overnightjs/core', '@midwayjs/core'],
      names: ['Controller'],
      handlers: [...VERBS, 'Del'],
    },
    {
      kind: 'controller',
      packages: ['inversify-express-utils'],
      names: ['controller'],
      handlers: VERBS.map((verb) => `http${verb}`),
    },
    { kind: 'controller', packages: ['@loopback/rest'], names: [], handlers: LOWER_VERBS },
    {
      kind: 'GraphQL resolver',
      packages: ['type-graphql'],
      names: ['Resolver', 'Query', 'Mutation', 'Subscription', 'FieldResolver'],
    },
    { kind: 'WebSocket gateway', packages: ['socket-controllers'], names: ['SocketController'] },
    { kind: 'event handler', packages: ['typeorm'], names: ['EventSubscriber'] },
  ],
};
