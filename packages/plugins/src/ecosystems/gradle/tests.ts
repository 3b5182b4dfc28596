/** The tasks that run a Gradle project's tests. */

import type { Manifests } from '@ctxgraph/model';
import { foldersUp, joinPath, pathWithin, sortedUnique } from '@ctxgraph/workspace';
import type { GradleStatement } from './script';

/** The ways to declare a test suite or a task of type `Test`. The group that is set holds its name. */
const DECLARATION = new RegExp(
  [
    String.raw`\b(?:register|create|task)<(?:Test|JvmTestSuite)>\(\s*"(\w+)"`,
    String.raw`\b(?:register|create|task)\s*\(\s*["'](\w+)["']\s*,\s*(?:type\s*[:=]\s*)?(?:Test|JvmTestSuite)\b`,
    String.raw`^val (\w+)\b.* by (?:\w+\.)*(?:registering|creating)\((?:Test|JvmTestSuite)::`,
    String.raw`^task (\w+)\s*\(\s*type:\s*Test\b`,
    String.raw`^(\w+)\s*\(\s*JvmTestSuite\b`,
  ].join('|'),
);
/** `test` runs Android's variants too, and fixtures are run by no task. */
const USUAL_SET = /^(main|test([A-Z]\w*)?|androidTest\w*)$/;

/** @param plugins the ids of those that it applies. */
export function testTasks(
  { files, sourcesIn }: Manifests,
  root: string,
  statements: GradleStatement[],
  plugins: string[],
): { tasks: string[]; notFollowed: string[] } {
  if (plugins.includes('java-platform')) return { tasks: [], notFollowed: [] };
  const src = joinPath(root, 'src');
  const setOf = (path: string): string[] => /^(\w+)\//.exec(pathWithin(src, path))?.slice(1) ?? [];
  const sets = sortedUnique(files.below(src).flatMap(setOf));
  // Where a plugin of the repository applies Multiplatform, only the source sets may show it.
  if (
    plugins.some((id) => /multiplatform/i.test(id)) ||
    sets.includes('commonMain') ||
    (!sets.includes('main') && sets.some((name) => /^commonTest$|[a-z]Main$/.test(name)))
  )
    return { tasks: ['allTests'], notFollowed: [] };

  const declared = statements.flatMap(({ text }) => {
    const name = DECLARATION.exec(text)?.slice(1).find(Boolean);
    const body = statements.filter(({ within }) => name && within.includes(text));
    return name === undefined ? [] : { name, body: body.map((each) => each.text).join('\n') };
  });
  // A project without a script has its sources listed with a folder above.
  const hasTests = (set: string): boolean =>
    [...foldersUp(root)]
      .flatMap(sourcesIn)
      .some(([path, { declaresTests }]) => declaresTests && path.startsWith(`${src}/${set}/`));
  const custom = sets
    .filter((set) => set !== 'main' && set !== 'test')
    .map((set) => ({
      set,
      task:
        declared.find(({ name }) => name === set) ??
        declared.find(({ body }) =>
          new RegExp(`\\b(testClassesDirs|srcDirs?)\\b.*\\b${set}\\b`).test(body),
        ),
    }));
  const isNamed = (set: string): boolean =>
    statements.some(({ text }) => text.includes(`src/${set}`));
  return {
    tasks: [
      ...new Set([
        sets.includes('androidTest') && !sets.includes('test') ? 'connectedCheck' : 'test',
        ...custom.flatMap(({ task }) => task?.name ?? []),
      ]),
    ],
    notFollowed: custom
      .filter(({ set, task }) => !task && !USUAL_SET.test(set) && hasTests(set) && !isNamed(set))
      .map(({ set }) => `the task that runs the tests in \`src/${set}\``),
  };
}
