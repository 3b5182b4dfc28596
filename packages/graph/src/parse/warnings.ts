import { isOtherLanguage, type File, type Module } from '@ctxgraph/model';

/** Fixtures are often broken on purpose. */
export function sourceWarnings(modules: Map<string, Module>, files: Map<string, File>): string[] {
  const warnings: string[] = [];
  modules.forEach(({ problem, warning }, path) => {
    const message = problem ? describeProblem(path, problem) : warning;
    if (message !== undefined && !files.get(path)?.inert && !isOtherLanguage(path))
      warnings.push(message);
  });
  return warnings;
}

function describeProblem(path: string, problem: NonNullable<Module['problem']>): string {
  const outcome = problem.isSkipped
    ? 'Skipped: what it imports is unknown.'
    : 'Using what could be read.';
  return `${path}:${problem.line}: ${problem.message.replace(/\.$/, '')}. ${outcome}`;
}
