/** The words for the reasons of a risk, in documents and in answers. */

import { HIGH, MEDIUM, type HiddenCause, type Risk, type RiskReason } from '@ctxgraph/graph';
import { count } from '../markdown/markdown';

/** A document gives the step that a count has passed, so that most imports change none. */
const STEPS = { projects: [10, HIGH.projects], files: [100, 30, 10, MEDIUM.files] };

const HIDDEN: Record<HiddenCause, string> = {
  unparsed: 'its language is not parsed',
  'unfollowed-import': 'an import that could not be followed may lead here',
  unimported: 'not imported, but may be loaded another way',
  'only-by-name': 'nothing imports it, but another project may load it by name',
  'also-by-name': 'another project may load it without an import',
  'only-tests': 'only tests or stories import it, but it may be loaded another way',
  'passed-on': 'a barrel passes its names on to unknown users',
  'needs-no-import': 'it can be used without an import',
  'skipped-here': 'a file here could not be read in full',
  'skipped-in-dependent': 'a file that may import it was skipped',
};

const PLAIN = {
  'no-other-project': 'no other project uses it',
  published: 'published',
  'entry-point': 'entry point',
  'has-entry-points': 'has entry points',
  'used-outside': 'used outside every project',
  'run-from-outside': 'is run from outside',
  'stated-link': 'the config says what else it affects',
  'generator-source': 'code is generated from it',
  untested: 'no test reaches it',
  'in-cycle': 'in a runtime cycle',
};

/** Lower-case phrases with exact numbers, for answers. */
export function reasonTexts({ reasons }: Risk): string[] {
  return reasons.map(reasonText);
}

export function reasonText(reason: RiskReason): string {
  switch (reason.kind) {
    case 'users':
      return usersText(reason);
    case 'project-users':
      return `its project is used by ${count(reason.projects, 'other')}`;
    case 'examples':
      return `also used in examples or documentation${reason.files > 0 ? ` (${count(reason.files, 'file')})` : ''}`;
    case 'hidden':
      return HIDDEN[reason.cause];
    default:
      return PLAIN[reason.kind];
  }
}

function usersText({
  files,
  foreignFiles,
  names,
  projects,
}: Extract<RiskReason, { kind: 'users' }>): string {
  const others = projects === 1 ? 'another project' : `${projects} other projects`;
  if (files === 0) return `used by ${others}`;
  const where =
    projects === 0
      ? ''
      : foreignFiles === 0
        ? `, and by tests in ${others}`
        : `${foreignFiles === files ? '' : `, ${foreignFiles} of them`} in ${others}`;
  // Said where the names, and not the files, explain a high level.
  const taken = names >= 2 * files && names >= HIGH.weight / 2 ? `, for ${names} names in all` : '';
  return `used by ${count(files, 'file')}${where}${taken}`;
}

/** The same for a document, where a project's users go by steps and examples are left out. */
export function steadyReasons(reasons: RiskReason[]): string[] {
  return reasons.flatMap((reason) => {
    if (reason.kind === 'examples') return [];
    if (reason.kind !== 'users' && reason.kind !== 'project-users') return reasonText(reason);
    const many = stepOf(reason.projects, 'projects');
    const projects = many
      ? `${many} projects`
      : reason.projects > 1
        ? 'other projects'
        : 'another project';
    return `${reason.kind === 'users' ? 'used' : 'its project is used'} by ${projects}`;
  });
}

/** As in `10+`; `undefined` below the first step. */
export function stepOf(number: number, of: keyof typeof STEPS): string | undefined {
  const step = STEPS[of].find((each) => number >= each);
  return step === undefined ? undefined : `${step}+`;
}
