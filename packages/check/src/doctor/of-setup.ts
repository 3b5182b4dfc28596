/** The aspects that `ctx init` and `ctx index` see to. */

import { join } from 'node:path';
import { AGENTS, agentsInUse, Instructions, type Agent } from '@ctxgraph/agents';
import {
  capped,
  count,
  commandLabel,
  innerWorkspaces,
  planIndex,
  toolsOf,
  withoutIgnoredIndexes,
  NO_TESTS,
  workspaceCommands,
} from '@ctxgraph/documents';
import { escapeRegExp, languageTitle, ownerOf, type Project } from '@ctxgraph/graph';
import {
  closure,
  contentAt,
  decodeText,
  groupBy,
  InputError,
  shellLine,
  sortedUnique,
} from '@ctxgraph/workspace';
import { loadingFindings } from '../rules/loading';
import { byFanIn, covered, gap, share, weightOf, type Aspect } from './aspect';

const CI =
  /^(\.github\/(workflows|actions)\/.*\.ya?ml|\.(circleci|buildkite|ci|gitlab|woodpecker)\/.*|\.gitlab-ci\.yml|(azure|bitbucket)-pipelines\.ya?ml|Jenkinsfile|\.travis\.yml)$/;
const FAILS_ON_DRIFT = /\bctx(\.js)? (check\b|index\b.*--(check|propose))|\bagents-check\b/;

export const stack: Aspect = ({ graph, context, ctx }) => {
  const projects = [...graph.projects.values()];
  const languages = sortedUnique(projects.flatMap((project) => project.languages)).map(
    languageTitle,
  );
  if (projects.length === 0)
    return gap(
      'missing',
      'No project was found.',
      'Add a manifest, or write a spec and a plan first.',
      Infinity,
    );
  if (projects.some(({ isGuessed }) => isGuessed))
    return gap(
      'partial',
      `No manifest: ${count(projects.length, 'folder')} of ${languages.join(', ')} stand for projects.`,
      'Give each a manifest, so that its dependencies are known.',
    );
  const inner = innerWorkspaces(context.listed);
  return covered(
    [
      `${count(projects.length, 'project')} in ${capped(languages, 6)}.`,
      toolsOf(context),
      inner.length > 0 &&
        `Only ${context.documented.length} are examined here; for the workspaces inside this one, run ${ctx(`doctor ${shellLine(inner)}`)}.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
};

export const commands: Aspect = ({ graph, context }) => {
  const isTested = ({ name }: Project): boolean =>
    context.filesOf(name).some(({ kind, hasTests }) => kind === 'test' || hasTests);
  const tested = context.documented.filter(isTested);
  const fix = 'Add a "test" script or target to each.';
  if (tested.length === 0) {
    const labels = [...workspaceCommands(graph), ...context.documented.flatMap(context.commandsOf)]
      .map(commandLabel)
      .filter((label) => label !== 'Install' && label !== NO_TESTS);
    return labels.length > 0
      ? covered(`Commands found: ${capped([...new Set(labels)], 5)}.`)
      : gap(
          'missing',
          'No command to test, lint or build was found.',
          'Add "test" and "build" scripts or targets.',
        );
  }
  const lacking = tested.filter(
    (project) =>
      !context.commandsOf(project).some(({ label }) => /^(Test|End-to-end test)/.test(label)),
  );
  return share(
    tested.length,
    byFanIn(lacking),
    'projects with tests have a command that runs them',
    fix,
  );
};

export const documents: Aspect = async ({ graph, ctx }) => {
  try {
    const { changes, current, refusals } = withoutIgnoredIndexes(
      await planIndex(graph),
      graph.workspace,
    );
    const [refusal] = refusals;
    if (refusal !== undefined)
      return gap(
        'partial',
        `One cannot be written: ${refusal}`,
        `Mend that, and run ${ctx('index')}.`,
        Infinity,
      );
    if (changes.length === 0) return covered(`${count(current, 'document')}, all current.`);
    const kinds = [...groupBy(changes, ({ reason }) => reason)].map(
      ([reason, own]) => `${own.length} ${reason}`,
    );
    const isNew =
      changes.length > current &&
      changes.every(({ reason }) => reason === 'missing') &&
      changes.some(({ path }) => path === 'AGENTS.md');
    return gap(
      isNew ? 'missing' : 'partial',
      `Generated documents: ${[...kinds, `${current} current`].join(', ')}.`,
      ctx('index'),
      Infinity,
      changes.map(({ path }) => path),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return gap(
      'missing',
      `They cannot be written: ${error.message}`,
      `Mend that, and run ${ctx('index')}.`,
      Infinity,
    );
  }
};

export const instructions: Aspect = ({ graph, instructions: files, ctx }) => {
  const all = new Instructions(graph.workspace);
  const used = agentsInUse(graph.workspace);
  const loads = AGENTS.flatMap(({ title, loading }) => {
    const tokens = loading?.(all, '.').files.reduce((sum, file) => sum + file.tokens, 0);
    return tokens === undefined ? [] : { title, tokens };
  });
  const evidence = `Tokens loaded at the root: ${loads.map(({ title, tokens }) => `${title} ${tokens === 0 ? 'none' : `about ${tokens}`}`).join(', ')}.`;
  const weight = weightOf([...graph.projects.values()]);
  if (loads.every(({ tokens }) => tokens === 0))
    return gap(
      'missing',
      `No file is loaded at the root by ${capped(
        loads.map(({ title }) => title),
        4,
      )}.`,
      ctx('index'),
      weight,
    );
  const blind = loads.find(
    ({ title, tokens }) => tokens === 0 && used.some((agent) => agent.title === title),
  );
  if (blind)
    return gap(
      'partial',
      evidence,
      `${blind.title} is in use and loads nothing: ${ctx('init --agents')}`,
      weight,
    );
  const problems = loadingFindings(graph, files);
  const [first] = problems;
  if (!first) return covered(evidence);
  const paths = [...new Set(problems.map(({ file }) => file))];
  return gap(
    'partial',
    `${evidence} ${first.file}: ${first.message}${problems.length > 1 ? ` ${ctx('check')} has ${problems.length - 1} more.` : ''}`,
    first.fix,
    weightOf(paths.map((path) => ownerOf(graph, path))),
    paths,
  );
};

export const ci: Aspect = ({ graph: { workspace }, ctx }) => {
  const { files, manifest, tooling } = workspace;
  const configs = files.paths.filter((path) => CI.test(path) && files.has(path));
  const withScripts = (text: string): string => {
    const called = (from: string): string[] =>
      Object.entries(manifest?.scripts ?? {})
        .filter(([name]) =>
          new RegExp(`\\b(run|pnpm|yarn) ${escapeRegExp(name)}(?![\\w:-])`).test(from),
        )
        .map(([, script]) => script);
    return [...closure([text.replace(/^\s*#.*/gm, '')], called)].join('\n');
  };
  const texts = configs.map((path) => [path, withScripts(files.read(path))] as const);
  const syncs = /ctx(graph)?:sync/.test(JSON.stringify(tooling.nxJson ?? {}));
  const writes = (text: string): boolean => /\bagents-md\b|\bctx index\b/.test(text);
  const checking = texts.find(
    ([, text]) =>
      FAILS_ON_DRIFT.test(text) ||
      (syncs && text.includes('sync:check')) ||
      (writes(text) && /git (diff .*--(exit-code|quiet)|status --porcelain|commit)/.test(text)),
  );
  if (checking) return covered(`${checking[0]} checks the documents.`);
  const fix = `Add a CI step: ${ctx('check')}. Its --write-baseline sets today's findings aside.`;
  const writing = texts.find(([, text]) => writes(text));
  if (writing)
    return gap(
      'partial',
      `${writing[0]} regenerates the documents, but neither commits them nor fails.`,
      fix,
      2,
    );
  return gap(
    'missing',
    configs.length > 1
      ? `None of ${configs.length} CI files runs ctx.`
      : configs[0] === undefined
        ? 'No CI config was found.'
        : `${configs[0]} does not run ctx.`,
    fix,
    2,
  );
};

export const hooks: Aspect = ({ graph: { workspace }, isSmall, ctx }) => {
  const used = agentsInUse(workspace);
  const lacking = used.filter(({ settings }) =>
    (settings?.(workspace) ?? []).some((setting) => {
      const text = decodeText(
        contentAt(join(workspace.root, setting.file), 'EISDIR') ?? Buffer.alloc(0),
      );
      return setting.kind === 'item'
        ? !setting.present.test(text)
        : setting.keys.includes('ctx') && !/["'.]ctx["'\]]/.test(text);
    }),
  );
  if (isSmall && lacking.length === used.length)
    return covered('Not needed: in a repository this small, the documents say it all.');
  if (used.length === 0)
    return gap('missing', "No agent's settings were found.", ctx('init --agents <names>'), 2);
  const titles = (agents: Agent[]): string => agents.map(({ title }) => title).join(', ');
  if (lacking.length === 0)
    return covered(`The hook and the server are set up for ${titles(used)}.`);
  return gap(
    lacking.length === used.length ? 'missing' : 'partial',
    `The hook or the server of ctx is not set up for ${titles(lacking)}.`,
    ctx('init --agents'),
    2,
  );
};
