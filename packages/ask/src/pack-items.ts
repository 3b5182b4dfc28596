/** All that a pack could hold, most important first. Only files of the graph are read: no secrets. */

import { code } from '@ctxgraph/documents';
import { isOtherLanguage, loadOutline, type AssessedFile, type Graph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { got, groupBy, isDocument, stemOf } from '@ctxgraph/workspace';
import { changedPackages } from './dependencies/changed-packages';
import { dependencyLines } from './dependencies/dependency-lines';
import { isLockfile } from './lockfiles/change';
import { changedHunks } from './pack-changes';
import { fenced, type Item, type ItemKind } from './pack-item';
import { rulesFor } from './pack-rules';
import { signaturesIn } from './pack-signatures';
import { Relations } from './related/related';
import { Reach } from './targets/reach';
import { recordJson, recordLine, recordsOf } from './targets/record-lines';
import type { Subject, Target } from './targets/targets';
import { inTurn } from './tests/order-tests';
import { selectTests } from './tests/select-tests';

const NEAREST = { callers: 12, lines: 6, tests: 3, commands: 5, records: 6 };

export async function packItems(graph: Graph, { targets, changes }: Subject): Promise<Item[]> {
  const { outline, statementsOf } = await loadOutline();
  const { files } = graph.workspace;
  const read = (path: string): string => (files.has(path) ? files.read(path) : '');
  const item = (kind: ItemKind, path: string, text: string): Item[] =>
    text.trim() === '' || text.includes('\0')
      ? []
      : [{ kind, path, text: `${code(path)}\n\n${fenced(text, path)}` }];
  const signatures = (path: string, names: string[]): string => {
    if (isOtherLanguage(path)) return signaturesIn(read(path), got(graph.files, path).publicNames);
    const statements = outline(path, read(path));
    return [...new Set(names.flatMap((name) => statementsOf(statements, name)))]
      .map(({ signature }) => signature)
      .join('\n');
  };

  const chosen = targets.flatMap((target) =>
    filesOf(graph, target).map((file) => ({ file, symbol: target.symbol?.name })),
  );
  const paths = new Set(chosen.map(({ file }) => file.path));
  const texts = chosen.map(({ file, symbol }) => {
    const parts =
      symbol === undefined ? [] : statementsOf(outline(file.path, read(file.path)), symbol);
    return {
      file,
      text: parts.length > 0 ? parts.map(({ text }) => text).join('\n') : read(file.path),
      isPart: parts.length > 0,
    };
  });
  const used = texts.flatMap(({ file, text, isPart }) =>
    file.uses.filter(
      (use) =>
        !paths.has(use.file) && (!isPart || use.name === 'default' || text.includes(use.name)),
    ),
  );
  const scopes = await scopesOf(graph);
  const records = [...new Set(targets.flatMap((target) => recordsOf(scopes, target)))];
  const { answer } = selectTests(graph, targets);
  const relations = new Relations(graph);
  const related = relations.related(targets);
  const commands = [...new Set([...answer.ownCommands.slice(0, 1), ...answer.commands])]
    .slice(0, NEAREST.commands)
    .map((command, index): Item => ({
      kind: 'command',
      path: `command ${index + 1}`,
      text: fenced(command, '.sh'),
    }));
  const tests = inTurn(answer.targets.map((target) => target.tests)).filter(
    (path) => !paths.has(path),
  );

  const updates = targets.flatMap(({ dependencies }) => dependencies?.updates ?? []);

  return [
    ...commands.slice(0, 1),
    ...dependencyLines(changedPackages(graph, updates), code).map((line, index): Item => ({
      kind: 'change',
      path: `dependency ${index + 1}`,
      text: `- ${line}`,
    })),
    ...(changes ? await changedHunks(graph, changes) : []),
    ...targets
      .flatMap((target) =>
        target.paths.filter((path) => !graph.files.has(path) && !isDocument(path)),
      )
      .map((path): Item => ({
        kind: 'target',
        path,
        text: `${code(path)} is deleted, ignored or secret, so it is not read.`,
      })),
    ...texts.flatMap(({ file, text }) => item('target', file.path, text)),
    ...chosen.flatMap(({ file }) =>
      item(
        'outline',
        file.path,
        signatures(
          file.path,
          file.declarations.map(({ name }) => name),
        ),
      ),
    ),
    ...(await rulesFor(graph, [...paths])),
    ...related.map(({ path, reason }): Item => ({
      kind: 'related',
      path,
      text: `- ${code(path)}: ${reason}`,
    })),
    ...records.slice(0, NEAREST.records).map((record): Item => ({
      kind: 'record',
      path: record.path,
      text: `- ${recordLine(recordJson(record), code)}`,
    })),
    ...[...groupBy(used, ({ file }) => file)].flatMap(([path, uses]) =>
      item(
        'signatures',
        path,
        signatures(
          path,
          uses.map(({ symbol }) => symbol),
        ),
      ),
    ),
    ...callersOf(graph, relations, targets, paths).flatMap(([path, names]) =>
      item('caller', path, linesWith(read(path), names)),
    ),
    ...commands.slice(1),
    ...tests.slice(0, NEAREST.tests).flatMap((path) => item('test', path, read(path))),
  ];
}

/** A project or a folder stands for its source, the most used first. */
function filesOf(graph: Graph, { paths, dependencies }: Target): AssessedFile[] {
  // The packages that changed in a lockfile say more than its text.
  if (dependencies?.isComplete && paths.every(isLockfile)) return [];
  const files = paths
    .flatMap((path) => graph.files.get(path) ?? [])
    .filter(({ path }) => graph.workspace.files.has(path));
  if (paths.length === 1) return files;
  return files
    .filter(({ kind }) => kind === 'source')
    .sort((a, b) => b.users.length - a.users.length);
}

/** The source files that use the targets directly, each with the names that it takes; broken ones first, then the likeliest to change. */
function callersOf(
  graph: Graph,
  relations: Relations,
  targets: Target[],
  paths: Set<string>,
): [string, string[]][] {
  const reach = new Reach(graph);
  const direct = targets
    .flatMap((target) => reach.from(target, 'all'))
    .filter(({ distance, path }) => distance === 1 && !paths.has(path));
  const places = new Map(relations.rank(targets).map(({ path }, place) => [path, place]));
  return [...groupBy(direct, ({ path }) => path)]
    .flatMap(([path, steps]) => {
      const file = graph.files.get(path);
      if (file?.kind !== 'source') return [];
      const gone = steps
        .filter(({ step }) => step.kind === 'broken')
        .map(({ step }) => stemOf(step.used));
      const broken = [...file.missing, ...gone];
      const taken = file.uses
        .filter((use) => paths.has(use.file))
        .map((use) => (use.name === 'default' ? stemOf(use.file) : use.name));
      taken.push(
        ...steps.flatMap(({ step }) => (step.kind === 'package' ? (step.symbol ?? []) : [])),
      );
      const rank = broken.length > 0 ? -1 : (places.get(path) ?? places.size);
      return broken.length + taken.length > 0 ? { path, names: [...broken, ...taken], rank } : [];
    })
    .sort((a, b) => a.rank - b.rank)
    .slice(0, NEAREST.callers)
    .map(({ path, names }) => [path, names]);
}

function linesWith(text: string, names: string[]): string {
  const mentions = text
    .split(/\r?\n/)
    .map((line, index) => `${index + 1}: ${line.trim().slice(0, 200)}`)
    .filter(
      (line) =>
        line.match(/[\w$]+/g)?.some((word) => names.includes(word)) ||
        names.some((name) => /\W/.test(name) && line.includes(name)),
    );
  const beyondImports = mentions.filter(
    (line) => !/^\d+: (import\b|\*|\/\/|(type )?[\w$]+,?$)/.test(line),
  );
  return (beyondImports.length > 0 ? beyondImports : mentions).slice(0, NEAREST.lines).join('\n');
}
