/** Findings for people, and for the tools that show them in a pull request. */

import { count } from '@ctxgraph/documents';
import { compareText, groupBy } from '@ctxgraph/workspace';
import { isAboutImports, type Finding } from './reading/finding';
import type { Report } from './report';

/** Of each rule about imports, the text shows no more warnings. */
const SHOWN = 5;

export function asText({ findings, accepted }: Report): string {
  const said = ({ message, fix }: Finding): string => `${message} ${fix}`;
  const ofInstructions = groupBy(
    findings.filter((finding) => !isAboutImports(finding)),
    ({ file }) => file,
  );
  const ofImports = groupBy(
    findings.filter(isAboutImports),
    ({ severity, rule }) => `${severity} ${rule}`,
  );
  const groups = [
    ...[...ofInstructions].map(([file, own]) => [
      file,
      ...own.map(
        (finding) => `  ${finding.line}: ${finding.severity} ${finding.rule}: ${said(finding)}`,
      ),
    ]),
    ...[...ofImports]
      .sort(([a], [b]) => compareText(a, b))
      .map(([kind, own]) => {
        const shown = kind.startsWith('error') ? own : own.slice(0, SHOWN);
        return [
          `Imports, ${kind} (${own.length})`,
          ...shown.map((finding) => `  ${finding.file}:${finding.line}: ${said(finding)}`),
          ...(own.length > shown.length
            ? [`  and ${own.length - shown.length} more, which --json lists`]
            : []),
        ];
      }),
  ].map((lines) => lines.join('\n'));
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const total =
    findings.length > 0
      ? `${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}`
      : 'No findings';
  return [...groups, `${total}${accepted > 0 ? `; ${accepted} more in the baseline` : ''}.`].join(
    '\n\n',
  );
}

export function asJson(findings: Finding[]): string {
  const shown = findings.map(({ rule, severity, file, line, message, fix }) => ({
    rule,
    severity,
    file,
    line,
    message,
    fix,
  }));
  return JSON.stringify({ version: 1, findings: shown }, null, 2);
}

/** @param prefix the workspace's place in the repository, from whose root GitHub counts. */
export function asGithub(findings: Finding[], prefix: string): string {
  const escaped = (text: string, special = /[%\r\n]/g): string =>
    text.replace(special, encodeURIComponent);
  return findings
    .map(
      ({ severity, file, line, rule, message, fix }) =>
        `::${severity} file=${escaped(prefix + file, /[%\r\n:,]/g)},line=${line},title=ctx ${rule}::${escaped(`${message} ${fix}`)}`,
    )
    .join('\n');
}
