/** What `ctx.config.yaml` may hold. The published JSON Schema is made from this. */

import { stripComments } from 'jsonc-parser';
import * as z from 'zod/mini';
import { InputError } from './errors';
import { isObject, parseJsonObject } from './json';
import { RULES } from './rule-names';
import { didYouMean } from './suggest';
import { parseYaml } from './yaml';

function described<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  const optional = z.optional(schema);
  z.globalRegistry.add(optional, { description });
  return optional;
}

const text = z.string('must be a string').check(z.minLength(1, 'must not be empty'));
const list = z.array(text, 'must be a list');
const INSIDE = /^(?![/\\]|[A-Za-z]:|(.*[/\\])?\.\.([/\\]|$))/;
const path = text.check(z.regex(INSIDE, 'must be a relative path inside the workspace'));
const ONE_STAR = /^[^*]*\*?[^*]*$/;
const aliasTarget = path.check(z.regex(ONE_STAR, 'may hold one * at most'));

const exclude = {
  projects: described(list, 'Names or folders, as globs, of projects that get no documents.'),
  files: described(list, 'Globs of files that are neither read nor listed.'),
};

const patterns = z.union([text, list], 'must be a project, a tag:name, or a list of them');
const size = z.int('must be a whole number').check(z.gt(0, 'must be above 0'));
const severity = z.optional(z.enum(['error', 'warning', 'off'], 'must be error, warning or off'));

const boundary = {
  from: patterns,
  allow: described(patterns, 'The only projects that they may import.'),
  deny: described(patterns, 'Projects that they may not import.'),
  reason: z.optional(text),
};
const ban = {
  name: text,
  use: described(text, 'What to use instead.'),
  in: described(patterns, 'The projects that it binds; all if not given.'),
  reason: z.optional(text),
};
const globs = z.union(
  [text, list.check(z.minLength(1, 'must not be empty'))],
  'must be a glob or a list of globs',
);
const link = {
  files: globs,
  projects: described(patterns, 'The projects that a change to those files affects.'),
  tests: described(globs, 'The test files that it affects.'),
};
const check = {
  files: described(list, 'Globs of further instruction files.'),
  rules: described(
    z.strictObject(
      Object.fromEntries(RULES.map((rule) => [rule, severity])),
      'must map rules to severities',
    ),
    'The severity of each rule.',
  ),
  cycles: described(
    z.enum(['load', 'all'], 'must be load or all'),
    'Which imports make a cycle of files: those that run on load, or all, with types and lazy ones.',
  ),
  maxLines: described(size, 'The most lines that a file may have which agents always load.'),
  maxBytes: described(size, 'The most bytes that such a file may have.'),
};
const records = {
  folders: described(
    z.record(
      path,
      z.enum(['decision', 'plan', 'spec', 'issue'], 'must be decision, plan, spec or issue'),
      'must map folders to kinds',
    ),
    'Folders of records that their names do not give away, each with its kind.',
  ),
  index: described(
    z.boolean('must be true or false'),
    'Whether each folder of records gets an index.',
  ),
};

const repo = {
  git: text,
  ref: described(
    z.string('must be a string; put a number in quotes'),
    'A branch, tag or commit; the default branch if not given.',
  ),
  path: described(
    path,
    'For a stack, its folder in the repository. For a repository, where it is cloned to.',
  ),
};
const stack = { ...repo, name: described(text, 'Its folder in .agents/stacks.') };
const SOURCE = 'must be a git URL, org/repo, or a mapping of texts with "git"';

const NESTED: Record<string, object> = {
  stacks: stack,
  repos: repo,
  records,
  exclude,
  boundaries: boundary,
  affects: link,
  bannedLibraries: ban,
  check,
};

const settings = {
  $schema: z.optional(text),
  exclude: described(
    z.strictObject(exclude, 'must be a mapping with "projects" or "files"'),
    'What to leave out.',
  ),
  aliases: described(
    z.record(
      z.string().check(z.regex(ONE_STAR)),
      z.union([aliasTarget, z.array(aliasTarget)], 'must be a path or a list of paths'),
      'must map aliases, with one * at most, to paths',
    ),
    'Import aliases, written like tsconfig paths and relative to the workspace root.',
  ),
  tests: described(list, 'Globs of further test files. A leading ! marks files that are none.'),
  templates: described(path, 'A folder of EJS templates that override the built-in ones.'),
  extends: described(
    z.union(
      [path, z.array(path)],
      'must be a list of folders inside the workspace, or package names',
    ),
    'Folders or installed packages of fragments, in order.',
  ),
  depth: described(
    z.int('must be a whole number').check(z.gte(0, 'must not be negative')),
    'How many levels of folders in a project may get an index of their own.',
  ),
  llmsTxt: described(z.boolean('must be true or false'), 'Whether to write llms.txt at the root.'),
  examples: described(
    z.boolean('must be true or false'),
    'Whether examples, templates and fixture apps that nothing depends on get documents.',
  ),
  boundaries: described(
    z.array(
      z
        .strictObject(boundary, 'must be a mapping with "from"')
        .check(
          z.refine(({ allow, deny }) => (allow ?? deny) !== undefined, 'needs "allow" or "deny"'),
        ),
      'must be a list',
    ),
    'Which projects may import which.',
  ),
  affects: described(
    z.array(
      z
        .strictObject(link, 'must be a mapping with "files"')
        .check(
          z.refine(
            ({ projects, tests }) => (projects ?? tests) !== undefined,
            'needs "projects" or "tests"',
          ),
        ),
      'must be a list',
    ),
    'Links that no code shows, which ctx impact and ctx tests follow.',
  ),
  bannedLibraries: described(
    z.array(z.strictObject(ban, 'must be a mapping with "name"'), 'must be a list'),
    'Packages that may not be imported.',
  ),
  stacks: described(
    z.array(z.union([text, z.strictObject(stack)], SOURCE), 'must be a list'),
    'Git repositories of rules, skills and workflows. Later ones win.',
  ),
  repos: described(
    z.array(z.union([text, z.strictObject(repo)], SOURCE), 'must be a list'),
    'Repositories that ctx stack sync clones into this workspace.',
  ),
  records: described(
    z.strictObject(records, 'must be a mapping'),
    'Decisions, plans, specs and known issues.',
  ),
  check: described(z.strictObject(check, 'must be a mapping'), 'Settings for ctx check.'),
  claudeMd: described(
    z.literal([true, false, 'auto'], 'must be true, false or auto'),
    'Whether each AGENTS.md gets a CLAUDE.md that imports it. auto: if the root has a CLAUDE.md.',
  ),
};

const schema = z.strictObject(settings, 'must be a mapping of settings');

export function configJsonSchema(): object {
  return { title: 'ctxgraph configuration', ...z.toJSONSchema(schema, { target: 'draft-7' }) };
}

/** A key whose entries are all commented out says nothing. */
function withoutBlanks(value: unknown): unknown {
  if (!isObject(value)) return value;
  const stated = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(stated.map(([key, item]) => [key, withoutBlanks(item)]));
}

export function parseConfig(file: string, source: string): z.infer<typeof schema> {
  const json = file.endsWith('.json') ? parseJsonObject(file, source) : undefined;
  const result = schema.safeParse(withoutBlanks(json ?? parseYaml(file, source).value ?? {}));
  if (result.success) return result.data;

  // JSON is YAML once its comments are gone, so one parser finds the lines of both.
  const { lineOf } = parseYaml(file, json ? stripComments(source, ' ') : source);
  const problems = result.error.issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') {
      const subject = issue.path.length > 0 ? `"${issue.path.join('.')}"` : 'the config';
      return `${file}:${lineOf(issue.path)}: ${subject} ${issue.message}.`;
    }
    const known =
      issue.path.at(-1) === 'rules'
        ? RULES
        : Object.keys(NESTED[String(issue.path[0])] ?? settings);
    return issue.keys.map(
      (key) =>
        `${file}:${lineOf([...issue.path, key])}: unknown setting "${key}".${didYouMean(key, known)}`,
    );
  });
  throw new InputError(problems.join('\n'));
}
