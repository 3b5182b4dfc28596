/** The EJS templates that lay pages out: the user's where there are any, else ours. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RiskLevel } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import {
  exists,
  InputError,
  isTrusted,
  joinPath,
  leavesWorkspace,
  memo,
  messageOf,
  readText,
  realPathOf,
  statAt,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import ejs, { type TemplateFunction } from 'ejs';
import { code, text } from '../markdown/markdown';
import { bodyOf, type Page } from '../markdown/page';

const NAMES = ['AGENTS.md', 'INDEX.md', 'root-AGENTS.md', 'root-INDEX.md'] as const;
export type TemplateName = (typeof NAMES)[number];

/** A project as templates see it. Users' templates depend on these fields: add, never change. */
export interface TemplateProject {
  name: string;
  root: string;
  description: string;
  tags: string[];
  fanIn: number;
  fanOut: number;
  dependents: string[];
  dependencies: string[];
  risk: RiskLevel;
  reasons: string[];
  /** The labels are Markdown. */
  commands: { label: string; command: string }[];
}

export interface TemplateFacts {
  /** `null` at a root that is no project. */
  project: TemplateProject | null;
  /** Every project that has documents; only at the root. */
  projects?: TemplateProject[];
}

/**
 * @param facts asked for only by a user's template, since ours need none.
 * @param rules Markdown from fragments.
 */
export type Render = (
  name: TemplateName,
  page: Page,
  facts: () => TemplateFacts,
  rules?: string,
) => string;

export function loadTemplates(workspace: Workspace): Render {
  const overrides = isTrusted() ? findOverrides(workspace) : new Map<TemplateName, string>();
  const builtIn = fileURLToPath(new URL('./templates/', import.meta.url));
  const sources = new Map<string, string>();
  const compiled = new Map<string, TemplateFunction>();

  return (name, { title, intro, sections }, facts, rules = '') => {
    const override = overrides.get(name);
    const filename = override
      ? join(workspace.root, override)
      : `${builtIn}${name.replace('root-', '')}.ejs`;
    const data = {
      ...(override ? facts() : {}),
      rules,
      title,
      intro,
      sections: sections
        // A template that picks sections by heading may ask for a part of one.
        .flatMap((section) => [
          ...(override ? (section.parts?.() ?? []) : []).filter(({ heading }) =>
            memo(sources, filename, () => readText(filename)).includes(heading),
          ),
          section,
        ])
        .map((section) => ({
          heading: section.heading,
          items: section.items,
          body: bodyOf(section),
        }))
        .filter(({ items }) => items.length > 0),
      code,
    };
    try {
      const template = memo(compiled, filename, () =>
        ejs.compile(override ? readText(filename) : readFileSync(filename, 'utf8'), {
          filename,
          escape: (value?: string | number | null) => text(String(value ?? '')),
        }),
      );
      const block = template(data).replace(/\r\n?/g, '\n').trim();
      if (MARKER.test(block.replace(rules, '')))
        throw new Error('it writes a ctx marker, which ctx adds itself');
      // A template that knows nothing of rules must not lose them.
      return block.includes(rules) ? block : `${rules}\n\n${block}`;
    } catch (error) {
      throw override ? templateError(override, error) : error;
    }
  };
}

export function findOverrides({ root, config }: Workspace): Map<TemplateName, string> {
  const { templates: folder, path: configPath } = config;
  if (folder === undefined) return new Map();
  const problem = (cause: string): InputError =>
    new InputError(`${configPath}: "templates" ${cause}.`);
  if (!statAt(join(root, folder))?.isDirectory()) {
    throw problem(`names ${folder}, which is not a folder`);
  }
  const found = NAMES.map((name): [TemplateName, string] => [
    name,
    joinPath(folder, `${name}.ejs`),
  ]).filter(([, path]) => exists(join(root, path)));
  if (found.length === 0) {
    throw problem(
      `names ${folder}, which holds none of ${NAMES.map((name) => `${name}.ejs`).join(', ')}`,
    );
  }
  if (
    found.some(([, path]) => leavesWorkspace(toWorkspacePath(root, realPathOf(join(root, path)))))
  ) {
    throw problem('leads out of the workspace');
  }
  return new Map(found);
}

/** EJS puts the line first and the cause last, around an excerpt; advice follows a syntax error. */
function templateError(path: string, error: unknown): InputError {
  const lines = messageOf(error).split('\n');
  const line = /:(\d+)$/.exec(lines[0] ?? '')?.[1];
  const cause =
    line === undefined ? lines[0]?.replace(/ in .* while compiling ejs$/, '') : lines.at(-1);
  return new InputError(
    `${path}${line ? `:${line}` : ''}: the template failed: ${cause?.replace(/\.$/, '')}.`,
  );
}
