/** What one Maven module uses, with its properties filled in and its parents' settings added. */

import type { EdgeKind, Manifests } from '@ctxgraph/model';
import { closure, firstOf, folderOf, got, groupBy, type Xml } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { below, textAt } from '../shared/elements';
import { substitutionLimit } from '../shared/substitution';
import { holdersIn, inherited, isDefault, lineagesOf, type Pom } from './reactor';

export interface Dependency {
  id: string;
  kind: EdgeKind;
  /** `undefined` if it comes from a repository. */
  module: Pom | undefined;
  takesTests: boolean;
  /** Whether it is an archive that no phase before `package` makes. */
  isPackaged: boolean;
  /** Whether only a plugin's configuration names it, where `-am` does not look. */
  isConfigured: boolean;
  /** Whether only a profile that is off by default has it. */
  isOptional: boolean;
}

export interface Model {
  valueOf: (text?: string) => string;
  dependencies: Dependency[];
  plugins: Xml[];
  /** The paths and globs that its build names, from the workspace root. */
  paths: string[];
}

/** These run without being listed, so what `pluginManagement` says of them applies. */
const BOUND_PLUGIN = /^maven-(compiler|resources|surefire|jar)-plugin$/;

export function modelsOf(all: Pom[], { warn }: Manifests): Map<Pom, Model> {
  const lineages = lineagesOf(all);
  const values = new Map(
    [...lineages].map(([pom, lineage]) => [pom, interpolation(pom, lineage, warn)]),
  );
  const coordinate = (pom: Pom, key: string): string =>
    got(values, pom)(inherited(got(lineages, pom), key));
  const byId = groupBy(
    all,
    (pom) => `${coordinate(pom, 'groupId')}:${coordinate(pom, 'artifactId')}`,
  );

  const modelOf = (pom: Pom): Model => {
    const [lineage, valueOf] = [got(lineages, pom), got(values, pom)];
    const stated = (from: Pom[], ...names: string[]): Xml[] =>
      from.flatMap((each) => holdersIn(each.xml)).flatMap((holder) => below(holder, ...names));
    // Maven 4 lets a dependency on a module leave out the group.
    const idOf = (entry: Xml): string => {
      const usual =
        entry.name === 'plugin' ? 'org.apache.maven.plugins' : coordinate(pom, 'groupId');
      return valueOf(`${textAt(entry, 'groupId') ?? usual}:${textAt(entry, 'artifactId') ?? ''}`);
    };
    const managed = groupBy(
      stated(lineage, 'dependencyManagement', 'dependencies', 'dependency'),
      idOf,
    );
    const settingOf = (entry: Xml, key: string): string => {
      const same = managed
        .get(idOf(entry))
        ?.find((other) =>
          ['type', 'classifier'].every((name) => textAt(other, name) === textAt(entry, name)),
        );
      return valueOf(textAt(entry, key) ?? (same && textAt(same, key)));
    };
    const listed = stated(lineage, 'build', 'plugins', 'plugin');
    const plugins = [
      ...listed,
      ...stated(lineage, 'build', 'pluginManagement', 'plugins', 'plugin').filter((plugin) => {
        const name = textAt(plugin, 'artifactId') ?? '';
        return (
          (BOUND_PLUGIN.test(name) && textAt(pom.xml, 'packaging') !== 'pom') ||
          listed.some((other) => textAt(other, 'artifactId') === name)
        );
      }),
    ];
    const settings = within(
      plugins.flatMap((plugin) => [
        ...below(plugin, 'configuration'),
        ...below(plugin, 'executions', 'execution', 'configuration'),
      ]),
    );
    const optional = new Set(
      within(
        lineage.flatMap(({ xml }) =>
          below(xml, 'profiles', 'profile').filter((each) => !isDefault(each)),
        ),
      ),
    );

    const dependencyOf = (entry: Xml, kind: EdgeKind, isConfigured = false): Dependency => {
      const id = idOf(entry);
      const namesakes = byId.get(id) ?? [];
      const other = namesakes.find((each) => each.home === pom.home) ?? namesakes[0];
      const versions = other ? [settingOf(entry, 'version'), coordinate(other, 'version')] : [];
      // An earlier release of a module comes from a repository.
      const isReleased =
        versions.every((version) => /^\d[^$]*$/.test(version)) && versions[0] !== versions[1];
      const [type, classifier] = [
        valueOf(textAt(entry, 'type')),
        valueOf(textAt(entry, 'classifier')),
      ];
      const takesTests = type === 'test-jar' || /^test/.test(classifier);
      return {
        id,
        kind,
        module: isReleased ? undefined : other,
        takesTests,
        isPackaged: !/^(tests)?$/.test(classifier) || /^(zip|tar.*|[wer]ar)$/.test(type),
        isConfigured,
        isOptional: optional.has(entry),
      };
    };
    const dependencies = [
      ...stated(lineage, 'dependencies', 'dependency').map((entry) =>
        dependencyOf(entry, kindOf(settingOf(entry, 'scope'), textAt(entry, 'type'))),
      ),
      ...below(pom.xml, 'parent').map((entry) => {
        const parent = dependencyOf(entry, 'config');
        const isInferred = !textAt(entry, 'artifactId') || !textAt(entry, 'groupId');
        return isInferred ? { ...parent, module: lineage[1] } : parent;
      }),
      ...[
        ...stated([pom], 'dependencyManagement', 'dependencies', 'dependency').filter(
          (entry) => textAt(entry, 'scope') === 'import',
        ),
        ...stated(lineage, 'build', 'extensions', 'extension'),
        ...listed,
        ...plugins.flatMap((plugin) => below(plugin, 'dependencies', 'dependency')),
      ].map((entry) => dependencyOf(entry, 'config')),
      // Maven lets the entries of a list have any name, so coordinates count wherever they stand.
      ...settings
        .filter((entry) => textAt(entry, 'groupId') && textAt(entry, 'artifactId'))
        .map((entry) => dependencyOf(entry, 'config', true))
        .filter(({ module }) => module !== undefined),
    ];

    const folders = within(
      stated(lineage, 'build')
        .flatMap(({ children }) => children)
        .filter(({ name }) => /^(test)?(sourceDirectory|resources|sources|filters)$/i.test(name)),
    );
    const paths = [...folders, ...settings]
      .flatMap(pathsIn)
      .map((text) => valueOf(text))
      .filter((text) => /^(\.\.|\/)[^$\n]*$/.test(text))
      .map((text) =>
        pathFrom(text.startsWith('/') ? '.' : folderOf(pom.path), text.replace(/^\//, '')),
      );
    return { valueOf, dependencies, plugins, paths };
  };
  return new Map(all.map((pom) => [pom, modelOf(pom)]));
}

function kindOf(scope: string, type = ''): EdgeKind {
  if (/^test(-|$)/.test(scope)) return 'tests';
  return type.endsWith('processor') ? 'config' : 'runtime';
}

/** Elements with all that they hold, but for what they exclude or write. */
function within(elements: Xml[]): Xml[] {
  return [
    ...closure(elements, ({ children }) =>
      children.filter(({ name }) => !/exclu|output|ignore/i.test(name)),
    ),
  ];
}

/** The texts of an element's children, where a `directory` is narrowed by the `includes` beside it. */
function pathsIn(element: Xml): string[] {
  const includes = below(element, 'includes', 'include');
  if (element.children.length === 0) return element.name === 'directory' ? [] : [element.text];
  return below(element, 'directory').flatMap(({ text }) =>
    includes.length > 0 ? includes.map((include) => `${text}/${include.text}`) : text,
  );
}

/** Fills in `${…}`. A folder is given from the workspace root, with a `/` in front. */
function interpolation(pom: Pom, lineage: Pom[], warn: Manifests['warn']): Model['valueOf'] {
  const isWithinLimit = substitutionLimit(pom.path, warn);
  const lookUp = (key: string): string | undefined => {
    if (/^(maven\.multiModuleProjectDirectory|(session|project)\.rootDirectory)$/.test(key))
      return `/${pom.home}`;
    const [, parents = '', field] =
      /^(?:project\.|pom\.)?((?:parent\.)*)(groupId|artifactId|version|basedir)$/.exec(key) ?? [];
    if (field === undefined) return firstOf(lineage, ({ xml }) => textAt(xml, 'properties', key));
    const owners = lineage.slice(parents.length / 'parent.'.length);
    if (field === 'basedir') return owners[0] && `/${folderOf(owners[0].path)}`;
    return (
      (parents === 'parent.' ? textAt(pom.xml, 'parent', field) : undefined) ??
      inherited(owners, field)
    );
  };
  const valueOf = (text = '', depth = 0): string =>
    text.replace(/\$\{([^}]+)\}/g, (whole, key: string) => {
      const value = lookUp(key);
      return value === undefined || depth > 5 || !isWithinLimit(value)
        ? whole
        : valueOf(value, depth + 1);
    });
  return (text) => valueOf(text);
}
