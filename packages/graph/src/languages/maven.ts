/** Maven: the modules of each build, joined by their coordinates and parents. */

import {
  closure,
  firstOf,
  folderOf,
  got,
  groupBy,
  isInside,
  joinPath,
  loadXml,
  memo,
  pathArgument,
  relativePath,
  type Xml,
} from '@ctxgraph/workspace';
import type { EdgeKind, PartCommand } from '../model';
import { below, textAt } from './elements';
import { command, needsOf, pathFrom, wrapperIn, type FoundPart, type Manifests } from './language';
import { substitutionLimit } from './substitution';

interface Pom {
  path: string;
  xml: Xml;
  /** The folder of the POM at which its build starts. */
  home: string;
  /** The profiles without which that build lacks it. */
  profiles: string[];
}

export default async function maven(manifests: Manifests): Promise<FoundPart[]> {
  const all = await pomsOf(manifests);
  const byArtifact = groupBy(all, ({ xml }) => textAt(xml, 'artifactId'));
  const parentsOf = ({ xml }: Pom): Pom[] =>
    (byArtifact.get(textAt(xml, 'parent', 'artifactId') ?? '') ?? [])
      .filter((other) => inherited(other.xml, 'groupId') === textAt(xml, 'parent', 'groupId'))
      .slice(0, 1);
  const lineages = new Map(all.map((pom) => [pom, [...closure([pom], parentsOf)]]));
  const limits = new Map(all.map((pom) => [pom, substitutionLimit(pom.path, manifests.warn)]));
  const valueIn = (pom: Pom, text = '', depth = 0): string =>
    text.replace(/\$\{([^}]+)\}/g, (whole, key: string) => {
      const [, inParent, field] =
        /^(?:project\.|pom\.)?(parent\.)?(groupId|artifactId|version)$/.exec(key) ?? [];
      const value = field
        ? inParent
          ? textAt(pom.xml, 'parent', field)
          : inherited(pom.xml, field)
        : firstOf(got(lineages, pom), ({ xml }) => textAt(xml, 'properties', key));
      return value === undefined || depth > 5 || !got(limits, pom)(value)
        ? whole
        : valueIn(pom, value, depth + 1);
    });
  const idOf = (pom: Pom, xml: Xml): string =>
    valueIn(
      pom,
      `${inherited(xml, 'groupId') ?? 'org.apache.maven.plugins'}:${textAt(xml, 'artifactId') ?? ''}`,
    );
  const programs = new Map<string, string[]>();
  const byId = groupBy(all, (pom) => idOf(pom, pom.xml));

  return all.map((pom): FoundPart => {
    const { path, xml, home, profiles } = pom;
    const root = folderOf(path);
    const lineage = got(lineages, pom);
    const stated = (from: Pom[], ...names: string[]): Xml[] =>
      from.flatMap((each) => holdersIn(each.xml)).flatMap((holder) => below(holder, ...names));
    const managed = groupBy(
      stated(lineage, 'dependencyManagement', 'dependencies', 'dependency'),
      (entry) => idOf(pom, entry),
    );
    const settingOf = (entry: Xml, key: string): string => {
      const same = managed
        .get(idOf(pom, entry))
        ?.find((other) =>
          ['type', 'classifier'].every((name) => textAt(other, name) === textAt(entry, name)),
        );
      return valueIn(pom, textAt(entry, key) ?? (same && textAt(same, key)));
    };
    const plugins = stated(lineage, 'build', 'plugins', 'plugin');
    const entries: [Xml, EdgeKind][] = [
      ...stated(lineage, 'dependencies', 'dependency').map((entry): [Xml, EdgeKind] => [
        entry,
        settingOf(entry, 'scope') === 'test' ? 'tests' : 'runtime',
      ]),
      ...[
        ...below(xml, 'parent'),
        ...stated([pom], 'dependencyManagement', 'dependencies', 'dependency').filter(
          (entry) => textAt(entry, 'scope') === 'import',
        ),
        ...plugins,
        ...plugins.flatMap((plugin) => [
          ...below(plugin, 'dependencies', 'dependency'),
          ...below(plugin, 'configuration', 'annotationProcessorPaths', 'path'),
        ]),
      ].map((entry): [Xml, EdgeKind] => [entry, 'config']),
    ];
    const placed = entries.map(([entry, kind]) => {
      const id = idOf(pom, entry);
      const namesakes = byId.get(id) ?? [];
      const other = namesakes.find((each) => each.home === home) ?? namesakes[0];
      const versions = other
        ? [settingOf(entry, 'version'), valueIn(other, inherited(other.xml, 'version'))]
        : [];
      // An earlier release of a module comes from a repository.
      const isReleased =
        versions.every((version) => /^\d[^$]*$/.test(version)) && versions[0] !== versions[1];
      return { id, kind, root: other && !isReleased ? folderOf(other.path) : undefined };
    });

    const program = [
      ...memo(programs, home, () => wrapperIn(manifests.files, home, 'mvnw', 'mvn')),
      ...(profiles.length > 0 ? [`-P${profiles.join()}`] : []),
    ];
    // The `test` phase ends before integration tests, and before a sibling's archive is there to unpack.
    const isLate = plugins.some(
      (plugin) =>
        (textAt(plugin, 'artifactId') === 'maven-failsafe-plugin' &&
          manifests
            .sourcesIn(root)
            .some(([file]) => /(IT|ITCase|IntegrationTest|\/IT[A-Z]\w*)\.\w+$/.test(file))) ||
        below(plugin, 'executions', 'execution', 'goals', 'goal').some(({ text }) =>
          text.startsWith('unpack'),
        ),
    );
    const commands = (...selection: string[]): PartCommand[] => [
      command('Test', home, ...program, ...selection, isLate ? 'verify' : 'test'),
      command('Build', home, ...program, ...selection, '-DskipTests', 'package'),
    ];
    const isAggregate = textAt(xml, 'packaging') === 'pom';
    const description = textAt(xml, 'description');
    return {
      name: valueIn(pom, textAt(xml, 'artifactId')) || root,
      root,
      manifest: path,
      description: description && valueIn(pom, description),
      isApplication:
        /^[we]ar$/.test(textAt(xml, 'packaging') ?? '') ||
        (!isAggregate &&
          plugins.some((plugin) =>
            /^(spring-boot|quarkus)-maven-plugin$/.test(textAt(plugin, 'artifactId') ?? ''),
          )),
      needs: needsOf(placed),
      libraries: placed
        .filter(
          (each) => each.root === undefined && each.kind === 'runtime' && !each.id.includes('${'),
        )
        .map(({ id }) => id),
      // `-am` builds what the module needs, which is otherwise looked for in a repository.
      commands: isAggregate
        ? []
        : root === home
          ? commands()
          : commands('-pl', pathArgument(relativePath(home, root)), '-am').map((each) => ({
              ...each,
              listAt: each.args.indexOf('-pl') + 1,
            })),
      commandsForAll: root === home && isAggregate ? commands() : [],
      notFollowed: placed
        .filter(({ id }) => id.includes('${'))
        .map(({ id }) => `the dependency \`${id}\``),
    };
  });
}

async function pomsOf({ own, read }: Manifests): Promise<Pom[]> {
  const { parseXml } = await loadXml();
  const poms = new Map<string, Pom>();
  const add = (path: string, home: string, profiles: string[]): void => {
    const xml = poms.has(path) ? undefined : read(path, parseXml);
    if (!xml) return;
    poms.set(path, { path, xml, home, profiles });
    for (const holder of holdersIn(xml)) {
      const isOptional =
        holder !== xml && textAt(holder, 'activation', 'activeByDefault') !== 'true';
      for (const { text } of [
        ...below(holder, 'modules', 'module'),
        ...below(holder, 'subprojects', 'subproject'),
      ]) {
        const place = pathFrom(folderOf(path), text);
        add(
          place.endsWith('.xml') ? place : joinPath(place, 'pom.xml'),
          home,
          isOptional ? [...profiles, textAt(holder, 'id') ?? 'default'] : profiles,
        );
      }
    }
  };
  // A POM below a build that does not list it is a sample or a leftover.
  const isLeftOut = (path: string): boolean =>
    [...poms.values()].some(
      (pom) => isInside(folderOf(pom.path), path) && below(pom.xml, 'modules').length > 0,
    );
  for (const path of own) if (!isLeftOut(path)) add(path, folderOf(path), []);
  return [...poms.values()];
}

/** The project, and each of its profiles. */
function holdersIn(xml: Xml): Xml[] {
  return [xml, ...below(xml, 'profiles', 'profile')];
}

function inherited(xml: Xml, key: string): string | undefined {
  return textAt(xml, key) ?? textAt(xml, 'parent', key);
}
