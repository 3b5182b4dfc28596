/** The pipeline, from files to one graph. It knows nothing of caches. */

import type { DeclaredProject, Names } from '@ctxgraph/model';
import { treeMatcher, type Workspace } from '@ctxgraph/workspace';
import type { Analysis } from './compact/analysis';
import { barrelsOf, ExportTable } from './link/export-table';
import { linkAll } from './link/link';
import { sourceWarnings } from './parse/warnings';
import { assess } from './reach/assess';
import { resolvingFor, withAliases } from './resolve/resolve-all';
import type { Stages } from './tools/stages';

export async function analyse(
  workspace: Workspace,
  paths: string[],
  stages: Stages,
): Promise<Analysis> {
  const modules = await stages.parse();
  const { resolving, tools, warnings } = await stages.setUp(modules);
  const resolved = stages.resolve(resolving, modules);
  const linked = linkAll(workspace, paths, resolving, resolved, tools);
  const { files, unresolved, suites } = linked;
  const assessed = assess(
    linked,
    modules,
    treeMatcher(workspace.config.affects.flatMap((link) => link.files)),
  );

  return {
    ...assessed,
    unresolved,
    suites,
    warnings: [
      ...warnings,
      ...resolving.warnings,
      ...sourceWarnings(modules, files),
      ...workspace.files.takeWarnings(),
    ],
  };
}

/** What a stored graph lacks: it is worked out again for the few questions that need it. */
export async function namesIn(
  workspace: Workspace,
  projects: DeclaredProject[],
  stages: Stages,
): Promise<Names> {
  const [plain, modules] = [resolvingFor(workspace, projects), await stages.parse()];
  const resolving = withAliases(workspace, plain, (await stages.readTools(plain, modules)).aliases);
  const table = new ExportTable(stages.resolve(resolving, modules).modules);
  return {
    exportsOf: (path) => table.exportsOf(path),
    barrelsOf: (path, name) => barrelsOf(table.expect(path, name)),
    lacks: (path, name) => table.expect(path, name).isMissing === true,
    resolve(specifier, importer) {
      const target = resolving.resolver.from(importer)(specifier, true);
      return target.kind === 'file' ? target.path : undefined;
    },
  };
}
