/** What one Python project says of itself, in any of the usual places. */

import type { EdgeKind, Manifests, Part } from '@ctxgraph/model';
import {
  asObject,
  asString,
  asStrings,
  firstOf,
  joinPath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { readRequirements } from './requirement-files';
import { readSetup } from './setup';

export interface Requirement {
  /** Normalised; empty if only a path is given. */
  name: string;
  path?: string | undefined;
  kind: EdgeKind;
  /** The requirements file that has it, which uv installs only on request. */
  file?: string;
  /** The extra or group that has it. */
  among?: ['extra' | 'group', string] | undefined;
}

export interface Metadata extends Pick<
  Part,
  'manifest' | 'description' | 'keywords' | 'published' | 'isApplication' | 'notFollowed'
> {
  name: string | undefined;
  requirements: Requirement[];
  /** The requirements files that those come from. */
  requirementFiles: string[];
}

const FOR_DEVELOPERS = /^(dev|develop(ment)?|tests?|testing|lint(ing)?|docs?|typing|types)([-_]|$)/;
const DEVELOPERS_FILE = /(^|[\W_])(dev|tests?|testing|ci)[\W_]/;

export function normalised(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

export function metadataOf(manifests: Manifests, root: string, toml: JsonObject): Metadata {
  const { files, read } = manifests;
  const value = (...keys: string[]): unknown =>
    keys.reduce<unknown>((table, key) => asObject(table)[key], toml);
  const textOf = (file: string): string => read(joinPath(root, file), (_, text) => text) ?? '';
  const requirementFiles: string[] = [];
  const lines = (file: string): string[] => {
    const found = readRequirements(manifests, root, pathFrom(root, file));
    requirementFiles.push(...found.files);
    return found.lines;
  };
  const setup = readSetup(textOf('setup.py'), textOf('setup.cfg'));
  const field = (key: string): unknown =>
    value('project', key) ?? value('tool', 'poetry', key) ?? setup.value(key);

  const listed = (
    specifiers: unknown,
    kind: EdgeKind,
    among?: Requirement['among'],
  ): Requirement[] =>
    asStrings(specifiers)
      .flatMap((specifier) => requirementOf(root, specifier) ?? [])
      .map((found) => ({ ...found, kind, among }));
  const ofPoetry = (table: unknown, kind: EdgeKind): Requirement[] =>
    Object.entries(asObject(table))
      .filter(([name]) => name !== 'python')
      .map(([name, entry]) => {
        const path = firstOf([entry].flat(), (each) => asString(asObject(each).path));
        return { name: normalised(name), path: path && pathFrom(root, path), kind };
      });
  const extras = (table: unknown): Requirement[] =>
    Object.entries(asObject(table)).flatMap(([name, list]) =>
      listed(list, FOR_DEVELOPERS.test(name) ? 'tests' : 'runtime', ['extra', name]),
    );

  // Hatch's hooks take the same tables, and fill in versions.
  const hooks = Object.values(asObject(value('tool', 'hatch', 'metadata', 'hooks'))).map(asObject);
  const stated = [
    value('project', 'dependencies'),
    ...hooks.map((hook) => hook.dependencies),
    ...asStrings(value('tool', 'setuptools', 'dynamic', 'dependencies', 'file')).map(lines),
    setup.value('install_requires'),
  ].filter((list) => list !== undefined);
  const ofTool = value('tool', 'poetry', 'dependencies');
  const isUnstated = stated.length === 0 && ofTool === undefined;
  const isComputed =
    isUnstated &&
    (setup.has('install_requires') ||
      asStrings(value('project', 'dynamic')).includes('dependencies'));
  const forDevelopers = ['.', 'requirements']
    .flatMap((folder) =>
      files.namesIn(joinPath(root, folder)).map((name) => joinPath(folder, name)),
    )
    .filter((file) => /requirements.*\.(txt|in)$/.test(file) && DEVELOPERS_FILE.test(file))
    .flatMap((file) =>
      listed(lines(file), 'tests').map((found) => ({
        ...found,
        file: joinPath(root, file),
      })),
    );
  const requirements = [
    ...listed(isUnstated ? lines('requirements.txt') : stated.flat(), 'runtime'),
    // Beside stated dependencies, a `requirements.txt` says which folders are installed for the work.
    ...listed(isUnstated ? [] : lines('requirements.txt'), 'tests').filter(({ path }) => path),
    ...[
      value('project', 'optional-dependencies'),
      ...hooks.map((hook) => hook['optional-dependencies']),
      setup.extras,
    ].flatMap(extras),
    ...Object.entries(asObject(value('dependency-groups'))).flatMap(([name, list]) =>
      listed(list, 'tests', ['group', name]),
    ),
    ...listed(value('tool', 'uv', 'dev-dependencies'), 'tests', ['group', 'dev']),
    ...listed(Object.values(asObject(value('tool', 'pdm', 'dev-dependencies'))).flat(), 'tests'),
    ...forDevelopers,
    ...listed(value('build-system', 'requires'), 'config'),
    ...ofPoetry(ofTool, 'runtime'),
    ...[
      value('tool', 'poetry', 'dev-dependencies'),
      ...Object.values(asObject(value('tool', 'poetry', 'group'))).map(
        (group) => asObject(group).dependencies,
      ),
    ].flatMap((table) => ofPoetry(table, 'tests')),
  ];

  const classifiers = asStrings(field('classifiers'));
  const isInToml = (value('project') ?? value('tool', 'poetry')) !== undefined;
  return {
    name: asString(field('name')) ?? (isInToml || setup.isCalled ? root : undefined),
    manifest: joinPath(root, isInToml ? 'pyproject.toml' : 'setup.py'),
    description: asString(field('description')),
    keywords: asStrings(field('keywords')).flatMap((keyword) => keyword.split(/, */)),
    // Classifiers are for an index, and nobody writes them for a private package but to keep it out.
    published:
      classifiers.length > 0 &&
      !classifiers.some((classifier) => classifier.startsWith('Private ::')),
    isApplication: field('scripts') !== undefined || setup.has('entry_points'),
    requirements,
    requirementFiles,
    notFollowed: isComputed ? ['the dependencies that its build computes'] : [],
  };
}

/** As in `a[b]>=1`, `a @ file:///${PROJECT_ROOT}/../a` and `-e ../a`. */
function requirementOf(
  root: string,
  specifier: string,
): Pick<Requirement, 'name' | 'path'> | undefined {
  const text = specifier.trim().replace(/^(-e|--editable) +/, '');
  const path =
    /(?:^|@ *)(?:(?:file:\/*)?(?:\$\{PROJECT_ROOT\}|\{root:uri\})\/?|(?:file:)?(?=\.\.?(?:\/|$)))([^\s#[;]*)/.exec(
      text,
    )?.[1];
  const name =
    /^[A-Za-z0-9][\w.-]*(?![\w.+-]*:)/.exec(text)?.[0] ?? /#egg=([\w.-]+)/.exec(text)?.[1];
  if (name === undefined && path === undefined) return undefined;
  return {
    name: normalised(name ?? ''),
    path: path === undefined ? undefined : pathFrom(root, path),
  };
}
