import { capped, count } from '@ctxgraph/documents';
import { at, groupBy } from '@ctxgraph/workspace';
import type { SuiteOffer } from '../tests/offer-suites';
import { inTurn } from '../tests/order-tests';
import type { Tests } from '../tests/select-tests';
import { isForAgents } from '../tests/tests-for';

const SHOWN = { tests: 40, others: 15, suites: 6, likeliest: 3 };

export function testsText({ targets, commands, ownCommands, notes }: Tests): string {
  const own = inTurn(targets.map((target) => target.own));
  const others = inTurn(targets.map((target) => target.tests)).filter(
    (test) => !own.includes(test),
  );
  const suites = [
    ...groupBy(
      targets.flatMap((target) => target.suites),
      ({ project, command }) => `${project} ${command}`,
    ).values(),
  ];
  const section = (heading: string, lines: string[]): string =>
    lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)].join('\n') : '';
  return [
    [...new Set([...notesOf(targets), ...notes])].join('\n'),
    section(
      `${count(own.length, 'test file')} of ${targets.length > 1 ? 'their' : 'its'} own:`,
      firstOfList(own, SHOWN.tests),
    ),
    section('To run those, from the workspace root:', others.length > 0 ? ownCommands : []),
    section(
      `${count(others.length, own.length > 0 ? 'more test file' : 'test file')}, likeliest first:`,
      firstOfList(others, own.length > 0 ? SHOWN.others : SHOWN.tests),
    ),
    section(
      own.length > 0 && others.length > 0 ? 'To run all of them:' : 'From the workspace root:',
      commands,
    ),
    section(
      'Suites that may cover it without an import; --run --suites runs them too:',
      firstOfList(suites.map(suiteLines), SHOWN.suites),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A change to the documents touches dozens, of which one line is enough. */
function notesOf(targets: Tests['targets']): string[] {
  const documents = targets.filter(
    ({ target, tests }) => isForAgents(target) && tests.length === 0,
  );
  const own = documents.length > 1 ? targets.filter((each) => !documents.includes(each)) : targets;
  return [
    ...own.flatMap((target) => target.notes),
    ...(documents.length > 1
      ? [`${documents.length} files are for agents to read; no test depends on them.`]
      : []),
  ];
}

function firstOfList(lines: string[], limit: number): string[] {
  return lines.length > limit
    ? [...lines.slice(0, limit), `${lines.length - limit} more, which --json lists`]
    : lines;
}

/** @param offers of one suite, for several targets. */
function suiteLines(offers: SuiteOffer[]): string {
  const { project, reason, command } = at(offers, 0);
  const tests = [
    ...new Set([
      ...offers.map((offer) => at(offer.tests, 0)),
      ...offers.flatMap((offer) => offer.tests),
    ]),
  ];
  return [
    `${project ?? 'The root'}: ${reason}.`,
    `Likeliest: ${capped(tests, SHOWN.likeliest)}`,
    ...(command === null ? [] : [command]),
  ].join('\n    ');
}
