/** The questions as MCP tools over stdio. Each call reads the workspace anew. */

import {
  findName,
  findTarget,
  consultRecord,
  impactOf,
  impactText,
  packFor,
  selectTests,
  subjectOf,
  testsText,
} from '@ctxgraph/ask';
import { projectSummary, workspaceSummary } from '@ctxgraph/documents';
import { ownerOf, type Graph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { InputError, withPrintableNames } from '@ctxgraph/workspace';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod';
import { version } from '../../../package.json';

/** Codex cuts the middle out of an answer past 10,000 tokens of four bytes, after escaping it as JSON. */
const MAX_BYTES = 32_000;
const MAX_BUDGET = 9000;
const annotations = { readOnlyHint: true, openWorldHint: false };
/** Bounded, since an error repeats it. */
const word = z.string().trim().min(1).max(1000);
const targets = z
  .array(word)
  .max(1000)
  .default([])
  .describe('Paths from the workspace root, path#export, or project names.');
const base = word
  .optional()
  .describe('A git ref: adds all that changed since the merge base, such as "main" or "HEAD".');

type Question = (graph: Graph) => Promise<string>;

/**
 * @param cwd the workspace root.
 * @param askGraph puts a question to the graph of the files as they are now.
 */
export async function serveMcp(
  cwd: string,
  askGraph: (question: Question) => Promise<string>,
): Promise<void> {
  const server = new McpServer({ name: 'ctx', version });
  // The SDK turns a thrown error into an answer that says so.
  const answer = async (question: Question): Promise<CallToolResult> => {
    const text = await askGraph(async (graph) => withPrintableNames(await question(graph)));
    return { content: [{ type: 'text', text: bounded(text) }] };
  };

  server.registerTool(
    'impact',
    {
      description:
        'The files that are likely to change along with a target, its direct users, and its risk. With a base, also which exports broke.',
      inputSchema: {
        targets,
        base,
        why: word.optional().describe('A file: shows the chain of uses that reaches it.'),
        depth: z
          .number()
          .int()
          .min(1)
          .optional()
          .describe('Name the users up to this many steps away.'),
      },
      annotations,
    },
    ({ why, depth, ...question }) =>
      answer(async (graph) =>
        impactText(await impactOf(graph, { ...question, cwd }, why), { why, depth }),
      ),
  );
  server.registerTool(
    'tests',
    {
      description:
        'The test files to run after a change, its own first, and the commands that run them.',
      inputSchema: {
        targets,
        base,
        wide: z.boolean().optional().describe('Follow every import, file by file.'),
      },
      annotations,
    },
    ({ wide, ...question }) =>
      answer(async (graph) => {
        const subject = await subjectOf(graph, { ...question, cwd });
        const record = await consultRecord(graph, { changes: subject.changes });
        return testsText(selectTests(graph, subject.targets, { wide, record }).answer);
      }),
  );
  server.registerTool(
    'pack',
    {
      description:
        'Context for a task on these targets: rules, code, signatures of what it uses, callers, tests and the command that verifies.',
      inputSchema: {
        targets,
        base,
        budget: z.number().int().optional().describe(`In tokens, up to ${MAX_BUDGET}.`),
      },
      annotations,
    },
    ({ budget, ...question }) =>
      answer(async (graph) => {
        const subject = await subjectOf(graph, { ...question, cwd });
        return (await packFor(graph, subject, budget && Math.min(budget, MAX_BUDGET))).text;
      }),
  );
  server.registerTool(
    'project',
    {
      description:
        "A project's commands, public API, dependents, risk and tests. With no targets, the workspace's summary.",
      inputSchema: { targets },
      annotations,
    },
    (question) => answer((graph) => describeProjects(graph, question.targets, cwd)),
  );

  server.registerTool(
    'find',
    {
      description: 'Where an exported name is declared, its signature, and who uses it.',
      inputSchema: { name: word.describe('As it is exported or imported.') },
      annotations,
    },
    ({ name }) => answer((graph) => findName(graph, name)),
  );
  await server.connect(new StdioServerTransport());
}

async function describeProjects(graph: Graph, names: string[], cwd: string): Promise<string> {
  const projects = await Promise.all(
    names.map(async (name) => {
      const { project, paths } = await findTarget(graph, name, cwd);
      const found = project ?? ownerOf(graph, paths[0] ?? '');
      if (!found) throw new InputError(`${name} is in no project.`);
      return found;
    }),
  );
  const scopes = await scopesOf(graph);
  return (
    [...new Set(projects)].map((project) => projectSummary(graph, scopes, project)).join('\n\n') ||
    workspaceSummary(graph, scopes)
  );
}

function bounded(text: string): string {
  const bytes = Buffer.from(text);
  if (bytes.length <= MAX_BYTES) return text;
  return `${bytes.toString('utf8', 0, Math.max(0, bytes.lastIndexOf('\n', MAX_BYTES - 100)))}\n\nThe answer was cut here. Ask about fewer targets.`;
}
