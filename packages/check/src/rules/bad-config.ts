import { selects, type Graph } from '@ctxgraph/graph';
import { globMatcher, isSecret, leavesWorkspace, lineAt, treeMatcher } from '@ctxgraph/workspace';
import type { Finding } from '../reading/finding';

/** A glob that matches nothing would let the check pass for the wrong reason. */
export function idleGlobs({
  workspace: { config, files },
  projects,
  files: known,
}: Graph): Finding[] {
  const { path: file } = config;
  if (file === undefined) return [];
  const positive = (globs: string[]): string[] => globs.filter((glob) => !glob.startsWith('!'));
  const ofProjects = [
    ...config.exclude.projects,
    ...config.boundaries.flatMap(({ from, allow = [], deny }) => [...from, ...allow, ...deny]),
    ...config.affects.flatMap((link) => link.projects),
    ...config.bannedLibraries.flatMap((ban) => ban.in ?? []),
  ];
  const tests = [...known.values()].flatMap(({ path, suite }) => (suite === undefined ? [] : path));
  const idle = [
    ...positive([...config.check.files, ...config.tests]).filter(
      (glob) => !files.paths.some(globMatcher([glob])),
    ),
    ...positive(config.exclude.files).filter((glob) => !files.paths.some(treeMatcher([glob]))),
    // What lies above the workspace root is not listed, and a secret file never is.
    ...positive(config.affects.flatMap((link) => link.files)).filter(
      (glob) => !leavesWorkspace(glob) && !isSecret(glob) && !files.paths.some(treeMatcher([glob])),
    ),
    ...positive(config.affects.flatMap((link) => link.tests)).filter(
      (glob) => !tests.some(treeMatcher([glob])),
    ),
    ...positive(ofProjects).filter(
      (glob) => ![...projects.values()].some((project) => selects([glob], project)),
    ),
  ];
  const text = files.has(file) ? files.read(file) : '';
  return [...new Set(idle)].map((glob) => ({
    rule: 'bad-config',
    severity: 'error',
    file,
    line: lineAt(text, Math.max(0, text.indexOf(glob))),
    message: `"${glob}" matches nothing.`,
    fix: 'Correct or remove it.',
    subject: glob,
  }));
}
