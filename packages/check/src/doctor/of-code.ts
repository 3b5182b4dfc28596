/** The aspects that stand in the code and the manifests. */

import { capped, count, innerWorkspaces } from '@ctxgraph/documents';
import { isComponent, type AssessedFile, type Project } from '@ctxgraph/graph';
import { readOwners } from '@ctxgraph/knowledge';
import { at, got } from '@ctxgraph/workspace';
import { byFanIn, covered, gap, share, type Aspect, type Patient, type Weighed } from './aspect';

/** So many files are worth a header first. */
const WIDEST = 20;
/** The share of those files that must have a header before the rest count as lacking one. */
const HABIT = 1 / 4;

export const purposes: Aspect = ({ context }) => {
  const { documented, descriptionOf } = context;
  if (documented.length === 0) return covered('Not needed: there is no project.');
  const lacking = documented.filter((project) => descriptionOf(project) === undefined);
  return share(
    documented.length,
    byFanIn(lacking),
    'projects state a purpose',
    'Write one sentence as "description" in each manifest.',
  );
};

function widest({ graph, context }: Patient): AssessedFile[] {
  const sourceUsers = ({ users }: AssessedFile): number =>
    users.filter((path) => got(graph.files, path).kind === 'source').length;
  return context.documented
    .flatMap(({ name }) => context.filesOf(name))
    .filter(
      (file) =>
        file.kind === 'source' &&
        file.declarations.length > 0 &&
        (file.usedBy.length > 0 || file.users.length >= 5) &&
        !/generated|\.gen\./.test(file.path),
    )
    .map((file) => ({ file, users: sourceUsers(file) }))
    .filter(({ users }) => users > 0)
    .sort((a, b) => b.file.usedBy.length - a.file.usedBy.length || b.users - a.users)
    .slice(0, WIDEST)
    .map(({ file }) => file);
}

/** Nothing is said of the files in a workspace inside this one. */
function outside({ listed }: Patient['context']): string {
  const inner = innerWorkspaces(listed);
  return inner.length > 0 ? ` outside ${capped(inner, 3)}` : '';
}

function noneShared({ graph, context }: Patient): Weighed {
  const isUnparsed = [...graph.projects.values()].some(({ parts }) => parts.length > 0);
  return covered(
    isUnparsed
      ? `Not judged: no script${outside(context)} is widely used, and the reach of files in other languages is not known.`
      : `Not needed: no file${outside(context)} is widely used.`,
  );
}

export const headers: Aspect = (patient) => {
  const files = widest(patient);
  if (files.length === 0) return noneShared(patient);
  const lacking = files.filter(({ description }) => description === undefined);
  if (files.length - lacking.length < files.length * HABIT)
    return covered(
      `Not a habit here: ${files.length - lacking.length} of ${files.length} most used files have a header comment.`,
    );
  return share(
    files.length,
    lacking.map(({ path, project }) => [path, patient.graph.projects.get(project ?? '')]),
    'most used files have a header comment',
    'Start each with a comment that says what it is for, and a blank line.',
  );
};

export const contracts: Aspect = (patient) => {
  const { graph, context } = patient;
  // Of each file, the export that most others use.
  // A component in markup has no place for such a comment.
  const exports = widest(patient)
    .filter(({ path }) => !isComponent(path))
    .map((file) => {
      const uses = (name: string): number => context.usesOf(file.path, name).length;
      return {
        file,
        declaration: at(
          file.declarations.toSorted((a, b) => uses(b.name) - uses(a.name)),
          0,
        ),
      };
    });
  if (exports.length === 0) return noneShared(patient);
  const lacking = exports.filter(({ declaration }) => declaration.doc === undefined);
  return share(
    exports.length,
    lacking.map(({ file, declaration }) => [
      `${file.path}#${declaration.name}`,
      graph.projects.get(file.project ?? ''),
    ]),
    'most used modules document their most used export',
    'Give each a JSDoc comment, with @throws, @pre or @sideeffect where they hold.',
  );
};

export const tests: Aspect = ({ graph, context, ctx }) => {
  const risky = context.documented
    .flatMap(({ name }) => context.filesOf(name))
    .filter(({ kind, risk, runnable }) => kind === 'source' && runnable && risk.level === 'high');
  if (risky.length === 0)
    return covered(`No file${outside(context)} with code to run is known to be of high risk.`);
  const lacking = risky
    .filter(({ untested }) => untested)
    .sort((a, b) => b.usedBy.length - a.usedBy.length || b.users.length - a.users.length);
  return share(
    risky.length,
    lacking.map(({ path, project }) => [path, graph.projects.get(project ?? '')]),
    'high-risk files with code to run have a test that may reach them',
    `Write tests for them; ${ctx('impact <file>')} shows who uses each.`,
  );
};

export const boundaries: Aspect = ({ graph: { workspace }, context: { documented } }) => {
  const { files, config } = workspace;
  if (config.boundaries.length > 0)
    return covered(
      `${String(config.path)} states ${count(config.boundaries.length, 'rule')} on who may import whom.`,
    );
  const elsewhere = files
    .namesIn('.')
    .find(
      (name) =>
        name.startsWith('.dependency-cruiser') ||
        (/^(\.?eslint|\.oxlintrc|turbo\.json)/.test(name) &&
          files.has(name) &&
          /depConstraints[^]*(?:onlyDependOnLibsWithTags\W+(?!\*)\w|notDependOnLibsWithTags)|"boundaries"|boundaries\/|no-restricted-paths/.test(
            files.read(name),
          )),
    );
  if (elsewhere !== undefined) return covered(`${elsewhere} states them.`);
  if (documented.length < 4)
    return covered(`Not needed with ${count(documented.length, 'project')}.`);
  return gap(
    'missing',
    `No rule was found on which of ${documented.length} projects may import which.`,
    'State "boundaries" in ctx.config.yaml.',
    1,
  );
};

export const owners: Aspect = ({ graph: { workspace }, context: { documented, filesOf } }) => {
  const found = readOwners(workspace);
  if (!found) return covered('Not in use: there is no CODEOWNERS file.');
  const isOwned = ({ name }: Project): boolean =>
    filesOf(name).filter(({ path }) => found.of(path).length > 0).length * 2 > filesOf(name).length;
  const judged = share(
    documented.length,
    byFanIn(documented.filter((project) => !isOwned(project))),
    `projects have an owner for most files in ${found.path}`,
    `Add a line for each to ${found.path}.`,
  );
  return { ...judged, weight: Math.min(judged.weight, 1) };
};
