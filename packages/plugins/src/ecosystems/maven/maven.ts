/** Maven: the modules of each build, joined by their coordinates and parents. */

import type { FoundPart, Manifests, PartCommand } from '@ctxgraph/model';
import { closure, folderOf, got, memo, pathArgument, relativePath } from '@ctxgraph/workspace';
import { command, needsOf, wrapperIn } from '../shared/describe';
import { below, textAt } from '../shared/elements';
import { intakesAt } from '../shared/outside-paths';
import { modelsOf, type Dependency, type Model } from './model';
import { pomsOf, withDefaultProfiles, type Pom } from './reactor';

export default async function maven(manifests: Manifests): Promise<FoundPart[]> {
  const all = await pomsOf(manifests);
  const models = modelsOf(all, manifests);
  const programs = new Map<string, string[]>();
  const packaging = new Set(all.filter((pom) => needsArchives(got(models, pom))));
  /** The dependencies on modules that a plain build of each module has. */
  const usual = new Map(
    [...models].map(([pom, { dependencies }]) => [
      pom,
      dependencies.filter(
        (each): each is Dependency & { module: Pom } =>
          !each.isOptional && each.module?.home === pom.home,
      ),
    ]),
  );

  return all.map((pom): FoundPart => {
    const { path, xml, home } = pom;
    const root = folderOf(path);
    const { valueOf, dependencies, plugins, paths } = got(models, pom);
    const isAggregate = textAt(xml, 'packaging') === 'pom';
    const build = all.filter((each) => each.home === home);
    const built = [...closure([pom], (each) => got(usual, each).map(({ module }) => module))];

    const profiles = withDefaultProfiles(
      build,
      built.flatMap((each) => each.profiles),
    );
    const program = [
      ...memo(programs, home, () => wrapperIn(manifests.files, home, 'mvnw', 'mvn')),
      ...(profiles.length > 0 ? [`-P${profiles.join()}`] : []),
    ];
    const hasIntegrationTests =
      plugins.some((plugin) => textAt(plugin, 'artifactId') === 'maven-failsafe-plugin') &&
      manifests
        .sourcesIn(root)
        .some(([file]) => /(IT|ITCase|IntegrationTest|\/IT[A-Z]\w*)\.\w+$/.test(file));
    // The `test` phase ends before integration tests, and before a sibling's archive is there.
    const isLate =
      hasIntegrationTests ||
      (root === home ? build.filter((each) => each.profiles.length === 0) : built).some((each) =>
        packaging.has(each),
      );
    const commands = (...selection: string[]): PartCommand[] => [
      command('Test', home, ...program, ...selection, isLate ? 'verify' : 'test'),
      command('Build', home, ...program, ...selection, '-DskipTests', 'package'),
    ];
    // `-am` builds what the module needs, which is otherwise looked for in a repository.
    const listed = new Set(
      [
        ...built.flatMap((each) =>
          got(usual, each)
            .filter(({ isConfigured }) => isConfigured)
            .map(({ module }) => module),
        ),
        pom,
      ].map((each) => pathArgument(relativePath(home, folderOf(each.path)) || '.')),
    );

    const description = textAt(xml, 'description');
    return {
      name: valueOf(textAt(xml, 'artifactId')) || root,
      root,
      manifest: path,
      description: description && valueOf(description),
      isApplication:
        /^[we]ar$/.test(textAt(xml, 'packaging') ?? '') ||
        (!isAggregate &&
          plugins.some((plugin) =>
            /^(spring-boot|quarkus)-maven-plugin$/.test(textAt(plugin, 'artifactId') ?? ''),
          )),
      needs: needsOf(
        dependencies.map(({ module, kind, takesTests }) => {
          const folder = module && folderOf(module.path);
          return { root: folder, kind, testCode: takesTests ? folder : undefined };
        }),
      ),
      intakes: isAggregate ? [] : intakesAt(manifests.files, root, paths),
      libraries: dependencies
        .filter(({ module, kind, id }) => !module && kind === 'runtime' && !id.includes('${'))
        .map(({ id }) => id),
      commands: isAggregate
        ? []
        : root === home
          ? commands()
          : commands('-pl', [...listed].join(), '-am').map((each) => ({
              ...each,
              listAt: each.args.indexOf('-pl') + 1,
            })),
      commandsForAll: root === home && isAggregate ? commands() : [],
      notFollowed: dependencies
        .filter(({ id }) => id.includes('${'))
        .map(({ id }) => `the dependency \`${id}\``),
    };
  });
}

/** Whether it takes another module as an archive, where Maven would otherwise hand it the classes. */
function needsArchives({ plugins, dependencies }: Model): boolean {
  const modules = dependencies.filter(({ module, isOptional }) => module && !isOptional);
  return (
    modules.some(({ isPackaged }) => isPackaged) ||
    plugins.some((plugin) =>
      below(plugin, 'executions', 'execution', 'goals', 'goal').some(({ text }) =>
        text.startsWith('unpack'),
      ),
    )
  );
}
