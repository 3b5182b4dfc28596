/** Every area of the surface, and how to read it from an installed release. */

import { hookAnswers, withServer } from '../agents';
import type { Runner } from '../release';
import { restore } from '../workspace';
import { commands } from './commands';
import { fieldsOf, inputsOf } from './fields';
import { collection, inferredTargets } from './nx';
import { api, configKeys, entryPoints, types } from './package';
import { templateVariables } from './templates';

export type Roots = Record<Runner, string>;

/** Turborepo's workspace wherever either would do, since it opens faster. */
export const AREAS: Record<string, (roots: Roots) => string[] | Promise<string[]>> = {
  commands: ({ turbo }) => commands(turbo),
  config: ({ turbo }) => configKeys(turbo),
  templates: ({ turbo }) => templateVariables(turbo),
  package: ({ turbo }) => entryPoints(turbo),
  api: ({ turbo }) => api(turbo),
  types: ({ turbo }) => types(turbo),
  generators: ({ nx }) => collection(nx, 'generators'),
  executors: ({ nx }) => collection(nx, 'executors'),
  targets: ({ nx }) => inferredTargets(nx),
  hook: ({ turbo }) =>
    hookAnswers(turbo).flatMap(([event, answer]) => fieldsOf(JSON.parse(answer), `${event} `)),
  mcp: async ({ turbo }) => {
    const { tools } = await withServer(turbo, '.mcp.json', (client) => client.listTools());
    return tools.flatMap(({ name, inputSchema }) => inputsOf(inputSchema, name));
  },
};

export async function readArea(name: string, roots: Roots): Promise<string[]> {
  const area = AREAS[name];
  if (!area) throw new Error(`Nothing reads the area "${name}" any more. Put it back in AREAS.`);
  Object.values(roots).forEach(restore);
  return [...new Set(await area(roots))].sort();
}
