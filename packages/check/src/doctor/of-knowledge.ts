/** The aspects that people wrote down. */

import { SKILL_FOLDERS } from '@ctxgraph/agents';
import { activePlans, capped, count } from '@ctxgraph/documents';
import { escapeRegExp, type Project } from '@ctxgraph/graph';
import { KIND_NAMES, type KeptRecord } from '@ctxgraph/knowledge';
import { folderOf, groupBy, isInside, joinPath, nameOf, relativePath } from '@ctxgraph/workspace';
import { badRecords } from '../rules/bad-record';
import { byFanIn, covered, gap, share, type Aspect, type Patient } from './aspect';

const NOTES =
  /^(architecture|conventions?|contributing|develop(ment|ing|er)?|hacking|design|notes?|style([-_]?guide)?|guidelines|testing|gotchas|troubleshooting|coding[\w-]*)\.md$/i;
const FOR_MAINTAINERS =
  /^#{2,3} +(architecture|conventions|gotchas|pitfalls|invariants|internals|design (notes|principles)|code style|project structure)\b/im;

export const records: Aspect = ({ graph, context, ctx }) => {
  const all = context.scopes.records.filter(({ kind }) => kind !== 'skill');
  if (all.length === 0)
    return covered('Not in use: there is no folder of decisions, plans, specs or known issues.');
  const counts = [...groupBy(all, ({ kind }) => kind)].map(([kind, own]) =>
    count(own.length, KIND_NAMES[kind].one),
  );
  const evidence = `${counts.join(', ')}, in ${capped([...new Set(all.map(({ folder }) => folder))], 3)}; ${count(activePlans(all).length, 'active plan')}.`;
  const faults = badRecords(graph, all).filter(({ severity }) => severity === 'error');
  if (faults.length > 0)
    return gap(
      'partial',
      `${evidence} ${count(faults.length, 'fault')}.`,
      `Mend what ${ctx('check')} says of them.`,
      1,
      [...new Set(faults.map(({ file }) => file))],
    );
  return covered(evidence);
};

/** Whether the instructions or fragments name a path, from the root or from their own folder. */
function isNamed({ instructions }: Patient, path: string): boolean {
  return instructions.some(
    (file) =>
      file.path !== path &&
      !isInside(path, file.path) &&
      [path, relativePath(folderOf(file.path), path)].some((way) =>
        new RegExp(`(?<![\\w/-]|\\w\\.)(\\.?/)?${escapeRegExp(way)}`).test(file.text),
      ),
  );
}

export const skills: Aspect = (patient) => {
  const { graph, context, ctx } = patient;
  const { files } = graph.workspace;
  const all = context.scopes.records.filter(({ kind }) => kind === 'skill');
  if (all.length === 0) return covered('The repository keeps no skills of its own.');
  const isFound = ({ path, folder, title }: KeptRecord): boolean =>
    /(^|\/)\.\w+\/skills$/.test(folder) ||
    SKILL_FOLDERS.some((place) => files.real(`${place}/${title}/SKILL.md`) === path);
  const lost = all.filter(
    (skill) =>
      !isFound(skill) &&
      !isNamed(patient, folderOf(skill.path)) &&
      !isNamed(patient, `${skill.folder}/INDEX.md`),
  );
  return share(
    all.length,
    lost.map(({ path }) => [path, undefined]),
    'skills lie where an agent looks, or are named in its instructions',
    `${ctx('index')} lists them in the root AGENTS.md.`,
  );
};

export const knowledge: Aspect = (patient) => {
  const { graph, context } = patient;
  const { files } = graph.workspace;
  const homes = [
    undefined,
    ...byFanIn(context.documented.filter(({ root }) => root !== '.')).map(([, project]) => project),
  ];
  const notes = homes.flatMap((project) => {
    const root = project?.root ?? '.';
    return [root, joinPath(root, 'docs'), ...(project ? [] : ['.github'])]
      .flatMap((folder) => files.namesIn(folder).map((name) => joinPath(folder, name)))
      .filter(
        (path) =>
          files.isRegular(path) &&
          (NOTES.test(nameOf(path)) ||
            (/^readme\.md$/i.test(nameOf(path)) && FOR_MAINTAINERS.test(files.read(path)))),
      )
      .map((path): [string, Project | undefined] => [path, project]);
  });
  if (notes.length === 0)
    return covered('No notes for maintainers were found outside the instructions.');
  return share(
    notes.length,
    notes.filter(([path]) => !isNamed(patient, path)),
    'notes for maintainers are named in the instructions',
    'Put what an agent must know into a *.agents.md fragment that links to its source.',
  );
};
