/** Findings as SARIF 2.1.0, with each field that GitHub's code scanning requires. */

import { hash } from 'node:crypto';
import type { RuleName } from '@ctxgraph/workspace';
import type { Finding } from './reading/finding';

const RULE_TEXTS: Record<RuleName, [title: string, description: string, help: string]> = {
  stale: [
    'Stale document',
    'A generated block is out of date, missing or orphaned.',
    'Run ctx index, and commit the result.',
  ],
  'dead-path': [
    'Dead path',
    'Instructions or settings name a path, link, anchor or import that does not exist.',
    'Correct or remove it. ctx check --fix rewrites paths that were renamed.',
  ],
  'dead-command': [
    'Dead command',
    'Instructions or settings name a script, project, target or task that does not exist.',
    'Correct or remove it. ctx check --fix rewrites scripts that were renamed.',
  ],
  'wrong-count': [
    'Wrong count',
    'A number differs from the length of the list or table below it.',
    'Correct the number, or leave it out.',
  ],
  'over-budget': [
    'Instructions too long',
    'An agent cuts the file, or it is longer than the config allows.',
    'Shorten it. ctx migrate moves sections to the projects that they are about.',
  ],
  'not-loaded': [
    'Instructions not loaded',
    'One instruction file keeps an agent from reading another.',
    'Merge the files, or import one from the other. ctx report shows what each agent loads.',
  ],
  'duplicate-rule': [
    'Duplicate rule',
    'A rule is stated in several instruction files.',
    'State it once, in a file above them or in a fragment.',
  ],
  'bad-front-matter': [
    'Bad front matter',
    'Front matter is missing or invalid, or a field breaks its specification.',
    'Correct it, or agents may skip the file.',
  ],
  'undeclared-dependency': [
    'Undeclared dependency',
    'A file imports a workspace package that no manifest above it declares.',
    'Add the package to the dependencies of the importing one.',
  ],
  'cross-package-import': [
    'Relative import across packages',
    'A relative path leads into another project.',
    'Import the package by its name.',
  ],
  cycle: [
    'Import cycle',
    'Projects or files import each other.',
    'Move what they share into a place that both import.',
  ],
  boundary: [
    'Broken boundary',
    'An import crosses a boundary that the config states.',
    'Remove the import, or change "boundaries" in the config.',
  ],
  'banned-library': [
    'Banned library',
    'A file imports a library that the config bans.',
    'Use another library, or change "bannedLibraries" in the config.',
  ],
  'published-document': [
    'Published document',
    "A package's tarball would hold documents that name a private dependent.",
    "Leave the documents out of the package's files.",
  ],
  'bad-record': [
    'Bad record',
    'A record has a dead reference, a circle, a doubled number or an idle applies-to.',
    'Correct the record.',
  ],
  unreadable: [
    'Unreadable instructions',
    'An instruction file cannot be read.',
    'Mend or remove it.',
  ],
  'bad-config': [
    'Idle glob in the config',
    'A glob in the config matches nothing.',
    'Correct or remove it.',
  ],
};

/** @param prefix the workspace's place in the repository, from whose root GitHub counts. */
export function asSarif(findings: Finding[], prefix: string): string {
  const occurrences = new Map<string, number>();
  const results = findings.map(({ rule, severity, file, line, message, fix, subject }) => {
    // GitHub reads only `primaryLocationLineHash`. With no line in it, an alert survives edits above it.
    const digest = hash('sha256', JSON.stringify([rule, file, subject])).slice(0, 16);
    const occurrence = (occurrences.get(digest) ?? 0) + 1;
    occurrences.set(digest, occurrence);
    const uri = (prefix + file).split('/').map(encodeURIComponent).join('/');
    return {
      ruleId: rule,
      level: severity,
      message: { text: `${message} ${fix}` },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: line } } }],
      partialFingerprints: { primaryLocationLineHash: `${digest}:${occurrence}` },
    };
  });
  const rules = [...new Set(findings.map(({ rule }) => rule))].map((id) => {
    const [shortDescription, fullDescription, help] = RULE_TEXTS[id].map((text) => ({ text }));
    return { id, shortDescription, fullDescription, help };
  });
  const runs = [{ tool: { driver: { name: 'ctxgraph', rules } }, results }];
  return JSON.stringify(
    { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs },
    null,
    2,
  );
}
