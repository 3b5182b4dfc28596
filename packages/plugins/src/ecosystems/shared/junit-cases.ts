/** JUnit's XML. It is searched and not parsed, since tools copy a test's output into it unescaped. */

import type { Case } from './reports';

/** Each case is named `class.test`. */
export function junitCases(xml: string): Case[] {
  const cases = xml
    .replace(/<!\[CDATA\[[^]*?\]\]>/g, '')
    .matchAll(/<testcase((?:\s+[\w:-]+="[^"]*")*)\s*(?:\/>|>([^]*?)<\/testcase>)/g);
  return [...cases].map(([, attributes = '', body = '']) => ({
    name: [/\sclassname="([^"]+)"/, /\sname="([^"]+)"/]
      .flatMap((pattern) => pattern.exec(attributes)?.[1] ?? [])
      .join('.'),
    status: /<(failure|error)\b/.test(body)
      ? 'failed'
      : // A test that is expected to fail did run.
        /<skipped\b(?! type="\w+\.xfail")/.test(body)
        ? 'skipped'
        : 'passed',
  }));
}
