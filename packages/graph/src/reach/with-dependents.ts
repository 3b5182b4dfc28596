import type { AssessedProject, Graph, Need } from '@ctxgraph/model';
import { closure, got, isInside } from '@ctxgraph/workspace';

/**
 * The projects that a change affects, nearest first. Where only a dependent's tests use it, it goes
 * on only to the projects that take that test code in.
 *
 * @param test the file that changed, if it is a test.
 */
export function withDependents(
  { projects }: Graph,
  starts: AssessedProject[],
  test?: string,
): AssessedProject[] {
  const reached = new Set(starts);
  /** The projects of which more than the tests is affected. */
  const built = new Set(test === undefined ? starts : []);
  const takesChange = ({ root, testCode }: Need, from: AssessedProject): boolean =>
    root === from.root &&
    testCode !== undefined &&
    (test === undefined || !isInside(root, test) || isInside(testCode, test));

  // A project is visited again if its build turns out to be affected after its tests were.
  const visits = starts.map((project) => ({ project }));
  closure(visits, ({ project: from }) =>
    from.dependents.flatMap(({ project: name, kind }) => {
      const project = got(projects, name);
      const uses = built.has(from)
        ? [{ kind }]
        : project.parts.flatMap(({ needs }) => needs.filter((need) => takesChange(need, from)));
      const isBuilt = uses.some((use) => use.kind !== 'tests');
      if (uses.length === 0 || (isBuilt ? built : reached).has(project)) return [];
      reached.add(project);
      if (isBuilt) built.add(project);
      return { project };
    }),
  );
  return [...reached];
}
