/** Tests on the JVM and in .NET, whose reports name classes and not files. */

import type { Verdict } from '@ctxgraph/model';
import { stemOf, type Files } from '@ctxgraph/workspace';
import { captures, verdictOfCases, type Case } from './reports';

/** Annotations and attributes, JUnit 3's methods, and the base classes of Spock, Kotest and ScalaTest. */
const TESTS =
  /^[ \t]*(?:(?:[^/*\s].*)?(?:@(?:[\w.]+\.)?(?:\w*Test|TestFactory|TestTemplate)\b|\[<?(?:\w*Fact|\w*Theory|Test|TestCase\w*|\w*TestMethod)\b)|<(?:Fact|Theory|Test|TestMethod)\b|public void test|.*\bclass \w+.*(?:extends|:) *\w*(?:Spec|Specification|Suite)\b)/m;

export function holdsTestClass(path: string, files: Files): boolean {
  const text = files.read(path);
  // The tests of a base class are reported under the names of its heirs.
  const isBase = new RegExp(
    String.raw`\b(abstract\s+(\w+\s+)*class|interface|trait)\s+${stemOf(path).replace(/\W.*/, '')}\b`,
  );
  return TESTS.test(text) && !isBase.test(text);
}

/** The verdict of the cases whose names start with a class of the file. */
export function verdictOfClasses(cases: Case[], path: string, files: Files): Verdict | undefined {
  const text = files.read(path);
  const space = /^[ \t]*(?:package|namespace)\s+([\w.`]+)/im.exec(text)?.[1]?.replaceAll('`', '');
  const classes = new Set([
    stemOf(path),
    ...captures(text, /\b(?:class|object|type|module)\s+(?:\w+\.)*(\w+)/gi),
  ]);
  const prefix = space === undefined ? '' : `${space}.`;
  const own = cases.filter(
    ({ name }) =>
      name.startsWith(prefix) &&
      name
        .slice(prefix.length)
        .split(/[.$+]/)
        .some((word) => classes.has(word)),
  );
  // A class may be reported under a display name, which can be any text.
  if (own.length === 0 && /@DisplayName/.test(text) && cases.some(hasDisplayName)) return undefined;
  return verdictOfCases(own);
}

function hasDisplayName({ name }: Case): boolean {
  return !/^([a-z_]\w*\.)+[A-Z][\w$]*(\.|$)/.test(name);
}
