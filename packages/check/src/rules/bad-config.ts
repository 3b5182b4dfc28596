import { selects, type Graph } from '@ctxgraph/graph';
import { globMatcher, lineAt, treeMatcher } from '@ctxgraph/workspace';
import type { Finding } from '../finding';

/** A glob that matches nothing would let the check pass for the wrong reason. */
export function idleGlobs({ workspace: { config, files }, projects }: Graph): Finding[] {
  const { path: file } = config;
  if (file === undefined) return [];
  const positive = (globs: string[]): string[] => globs.filter((glob) => !glob.startsWith('!'));
  const ofProjects = [
    ...config.exclude.projects,
    ...config.boundaries.flatMap(({ from, allow = [], deny }) => [...from, ...allow, ...deny]),
    ...config.bannedLibraries.flatMap((ban) => ban.in ?? []),
  ];
  const idle = [
    ...positive([...config.check.files, ...config.tests]).filter(
      (glob) => !files.paths.some(globMatcher([glob])),
    ),
    ...positive(config.exclude.files).filter((glob) => !files.paths.some(treeMatcher([glob]))),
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
