import type { Convention } from '@ctxgraph/model';
import { entrances } from '../shared/routes';

export const nest: Convention = {
  name: 'NestJS',
  packages: ['@nestjs/cli'],
  configs: /^\.?nest-cli\.json$/,
  port: 3000,
  decorators: [
    {
      kind: 'NestJS controller',
      packages: ['@nestjs/common'],
      names: ['Controller'],
      handlers: [
        'Get',
        'Post',
        'Put',
        'Patch',
        'Delete',
        'Head',
        'Options',
        'All',
        'Search',
        'Sse',
      ],
    },
    {
      kind: 'GraphQL resolver',
      packages: ['@nestjs/graphql'],
      names: ['Resolver', 'Query', 'Mutation', 'Subscription', 'ResolveField'],
    },
    {
      kind: 'queue processor',
      packages: ['@nestjs/bull', '@nestjs/bullmq'],
      names: ['Processor', 'Process', 'QueueEventsListener'],
    },
    {
      kind: 'WebSocket gateway',
      packages: ['@nestjs/websockets'],
      names: ['WebSocketGateway', 'SubscribeMessage'],
    },
    {
      kind: 'message handler',
      packages: ['@nestjs/microservices', '@golevelup/nestjs-rabbitmq', '@ssut/nestjs-sqs'],
      names: [
        'MessagePattern',
        'EventPattern',
        'GrpcMethod',
        'GrpcStreamMethod',
        'RabbitSubscribe',
        'RabbitRPC',
        'SqsMessageHandler',
      ],
    },
    {
      kind: 'message handler',
      packages: ['@nestjs/cqrs'],
      names: ['CommandHandler', 'QueryHandler', 'EventsHandler', 'Saga'],
    },
    {
      kind: 'CLI command',
      packages: ['nest-commander', 'nestjs-command', 'nestjs-console'],
      names: ['Command', 'SubCommand', 'RootCommand', 'DefaultCommand'],
    },
    {
      kind: 'scheduled job',
      packages: ['@nestjs/schedule'],
      names: ['Cron', 'Interval', 'Timeout'],
    },
    { kind: 'event handler', packages: ['@nestjs/event-emitter'], names: ['OnEvent'] },
  ],
  read(site) {
    const settings = site.settings();
    const projects = [
      settings,
      ...settings.entries('projects').map(([, project]) => settings.of(project)),
    ];
    const mains = projects.map(
      (project) =>
        `${project.string('sourceRoot') ?? 'src'}/${project.string('entryFile') ?? 'main'}`,
    );
    return { entrances: entrances('NestJS entry', site.locate(mains, site.folder)) };
  },
};
