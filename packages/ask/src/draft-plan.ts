/** What the graph can fill into a plan: what its targets reach, the order of the work, and the checks. */

import { capped, code, count, projectCommands } from '@ctxgraph/documents';
import { ownerOf, type Graph, type Project } from '@ctxgraph/graph';
import { binaryAnywhere, closure, got, inLayers, memo, shellLine } from '@ctxgraph/workspace';
import { impactOfTarget } from './impact';
import { fenced } from './pack-item';
import { Reach } from './targets/reach';
import type { Target } from './targets/targets';
import { selectTests } from './tests/select-tests';

const SHOWN = { projects: 12, phases: 8, commands: 4 };

export function planSections(graph: Graph, targets: Target[]): Record<string, string> {
  const ctx = (args: string): string =>
    code(`${shellLine(binaryAnywhere(graph.workspace, 'ctx'))} ${args}`);
  const reach = new Reach(graph);
  const impacts = targets.map((target) => impactOfTarget(graph, reach, target));
  const own = targets
    .flatMap(({ project, paths }) => project ?? ownerOf(graph, paths[0] ?? '.') ?? [])
    .map(({ name }) => name);
  const reached = new Set([...own, ...impacts.flatMap(({ projects }) => projects)]);
  const dependenciesOf = (name: string): string[] =>
    got(graph.projects, name).dependencies.map(({ project }) => project);
  // What only its tests need comes first too, unless that would close a circle.
  const needs = new Map<string, string[]>();
  const layers = inLayers([...reached], (name) =>
    memo(needs, name, () => [
      ...neededBy(graph, name),
      ...dependenciesOf(name).filter((other) => !closure([other], dependenciesOf).has(name)),
    ]),
  );
  const { commands } = selectTests(graph, targets).answer;

  const phases = layers.slice(0, SHOWN.phases).map((names, index) => {
    const all = index === SHOWN.phases - 1 ? layers.slice(index).flat() : names;
    const tests = all.flatMap((name) => testCommandOf(graph, got(graph.projects, name)) ?? []);
    return phase(
      capped(all.map(code), 3),
      [
        ...all
          .filter((name) => own.includes(name))
          .map((name) => `Make the change in ${code(name)}.`),
        ...(all.some((name) => !own.includes(name))
          ? [
              `Adapt what uses it, where needed, in ${capped(all.filter((name) => !own.includes(name)).map(code), SHOWN.projects)}.`,
            ]
          : []),
      ],
      tests.length > 0 && tests.length <= SHOWN.commands
        ? tests.map((command) => `${code(command)} passes.`)
        : [`${ctx('tests --base HEAD --run')} passes.`],
    );
  });
  const all = [
    ...(phases.length > 0
      ? phases
      : [phase('The change', ['Make the change.'], [`${ctx('tests --base HEAD --run')} passes.`])]),
    phase(
      'Finish',
      [`Run ${ctx('index')}, and set this plan's status to done.`],
      [`${ctx('check')} has no error.`],
    ),
  ];
  const lines = impacts.map(
    ({ target, risk, files, projects }) =>
      `- ${code(target)}: risk ${risk}.${files.length > 0 ? ` Reaches ${count(files.length, 'file')}.` : ''}${projects.length > 0 ? ` Projects: ${capped(projects.map(code), SHOWN.projects)}.` : ''}`,
  );
  return {
    ...(lines.length > 0 && { 'What it reaches': lines.join('\n') }),
    Phases: all.map((text, index) => `### Phase ${index + 1}: ${text}`).join('\n\n'),
    ...(commands.length > 0 && { 'Tests to run': fenced(commands.join('\n'), '.sh') }),
  };
}

function phase(title: string, steps: string[], checks: string[]): string {
  return `${title}\n\n${[...steps, ...checks.map((check) => `Acceptance: ${check}`)].map((step) => `- [ ] ${step}`).join('\n')}`;
}

export function testCommandOf(graph: Graph, project: Project): string | undefined {
  const files = [...graph.files.values()].filter((file) => file.project === project.name);
  return projectCommands(graph, project, files).find(({ label }) => /^Test( \(|$)/.test(label))
    ?.command;
}

/** The projects that one needs for more than its tests. */
export function neededBy({ projects }: Graph, name: string): string[] {
  return got(projects, name)
    .dependencies.filter(({ kind }) => kind !== 'tests')
    .map(({ project }) => project);
}
