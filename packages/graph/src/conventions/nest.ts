import type { Convention } from './convention';
import { entrances } from './routes';

export const nest: Convention = {
  name: 'NestJS',
  packages: ['@nestjs/cli'],
  configs: /^\.?nest-cli\.json$/,
  port: 3000,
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
