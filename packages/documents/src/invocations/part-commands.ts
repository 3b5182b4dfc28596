/** The commands of a project's other ecosystems. */

import {
  isOtherLanguage,
  isSampleFolder,
  withDependents,
  type Graph,
  type PartCommand,
  type Project,
} from '@ctxgraph/graph';
import { at, got, groupBy, type Workspace } from '@ctxgraph/workspace';
import { printed, type Command, type Invocation } from './invocation';
import { ROLE_NAMES, rolesOf } from './roles';
import { roleInvocation } from './test-runs';

/** Less those for which Nx has a target, or a script already runs the same tool. */
function partCommands({ parts, targets, manifest }: Project): (PartCommand & { tool: string })[] {
  const filled = new Map(parts.length > 0 ? rolesOf(targets) : []);
  return parts.flatMap(({ tool, commands }) =>
    commands
      .filter(({ role, args }) => {
        const name = filled.get(role);
        return (
          name === undefined ||
          (manifest !== undefined && !targets[name]?.command?.includes(args.slice(0, 2).join(' ')))
        );
      })
      .map((each) => ({ ...each, tool })),
  );
}

export interface PartTest {
  invocation: Invocation;
  /** The ecosystem whose tests it runs. */
  tool: string;
  /** Whether it is a script or an Nx target, and not the tool itself. */
  isWrapped: boolean;
}

/**
 * What tests each of a project's other ecosystems, whoever runs it.
 * @param changed the files in question, some of which may have a command of their own.
 */
export function testsByTool(
  workspace: Workspace,
  project: Project,
  changed: string[] = [],
): PartTest[] {
  const isTest = ({ role }: PartCommand): boolean => role === 'Test';
  const own = partCommands(project).filter(isTest);
  const replaced = project.parts.filter(
    ({ tool, commands }) =>
      commands.filter(isTest).length > own.filter((each) => each.tool === tool).length,
  );
  const target = replaced.length > 0 ? roleInvocation(workspace, project, 'Test') : undefined;
  const wanted = own.filter(
    ({ onlyFor }) => onlyFor?.some((path) => changed.includes(path)) ?? true,
  );
  return [
    ...wanted.map((invocation) => ({ invocation, tool: invocation.tool, isWrapped: false })),
    ...(target ? replaced.map(({ tool }) => ({ invocation: target, tool, isWrapped: true })) : []),
  ];
}

/** All that tests the code of those ecosystems. */
export function partTests(workspace: Workspace, project: Project): Invocation[] {
  return [...new Set(testsByTool(workspace, project).map(({ invocation }) => invocation))];
}

/** Commands that differ only in the project that they list, as one: each would build all that it needs again. */
export function joined<T extends { invocation: Invocation }>(tests: T[]): [Invocation, T[]][] {
  const groups = groupBy(tests, ({ invocation: each }) =>
    printed({ ...each, args: each.args.filter((_, place) => place !== each.listAt) }),
  );
  return [...groups.values()].map((group) => {
    const { listAt, args, ...rest } = at(group, 0).invocation;
    if (listAt === undefined) return [at(group, 0).invocation, group];
    const listed = new Set(
      group.flatMap(({ invocation }) => at(invocation.args, listAt).split(',')),
    );
    return [{ ...rest, args: args.with(listAt, [...listed].join()) }, group];
  });
}

export function partLines(graph: Graph, project: Project): Command[] {
  const { workspace } = graph;
  const isMixed = project.parts.length + Number(project.manifest !== undefined) > 1;
  const lines = partCommands(project)
    .filter(({ isFurther }) => !isFurther)
    .map((each) => ({
      label: isMixed ? `${each.role} (${each.tool})` : each.role,
      command: printed(each),
    }));
  if (project.parts.length === 0 || partTests(workspace, project).length > 0) return lines;

  // In .NET and CMake, tests are projects of their own.
  const hasCode = ({ root }: Project): boolean => workspace.files.below(root).some(isOtherLanguage);
  const testers = withDependents(graph, [got(graph.projects, project.name)])
    .filter(hasCode)
    .flatMap((other) =>
      partTests(workspace, other).map((test) => ({
        label: 'Test its dependent',
        about: { projects: [other.name] },
        command: printed(test),
      })),
    );
  return [...testers.slice(0, 2), ...lines];
}

/** For each ecosystem, those of the build at the top, or else of the largest. */
export function wholeBuildLines({ projects }: Graph): Command[] {
  const parts = [...projects.values()]
    .filter(({ excluded, root }) => !excluded && !isSampleFolder(`${root}/`))
    .flatMap((project) => project.parts);
  return [...groupBy(parts, ({ tool }) => tool)].flatMap(([tool, own]) => {
    const all = own.flatMap(({ commandsForAll }) => commandsForAll);
    return ROLE_NAMES.flatMap((role) => {
      const [usual] = [
        ...groupBy(
          all.filter((each) => each.role === role),
          printed,
        ),
      ].sort(
        ([, a], [, b]) =>
          Number(at(b, 0).cwd === '.') - Number(at(a, 0).cwd === '.') || b.length - a.length,
      );
      return usual ? { label: `${role} (${tool})`, command: usual[0] } : [];
    });
  });
}
