/** What a file is, judged by its path within its project. */

import { nameOf } from '@ctxgraph/workspace';
import { isCode } from './extensions';
import type { FileKind } from './file';
import { isOtherLanguage } from './languages';
import { otherKind } from './other-kind';
import { isFixture } from './samples';

const SUPPORT_FOLDER = /(^|\/)(__mocks__|\.storybook|__stories__|__benchmarks__)\//;
const TEST_FOLDER =
  /(^|\/)(__tests?__|__tests_dts__|__typetests__|tests?|test-d|specs?|e2e|cypress|test-(utils|helpers))\//;
/** Routers give folders the names of URLs, so `app/api/test/route.ts` is no test. */
const ROUTE_FILE = /(^|\/)((pages|routes)\/|app\/.*\/(page|route|layout)\.\w+$)/;
const TEST_NAME = /\.(test|spec|test-d|spec-d|cy|e2e|e2e-spec)(\.svelte)?\.[cm]?[jt]sx?$/;
const SUPPORT_NAME =
  /\.(stories|story|bench|mock|fixture)\.\w+$|^stories\.\w+x$|^(tests?[-.]?(setup|utils?|helpers?)|setup-?(tests?|jest|vitest)|(jest|vitest)[-.]?setup)\.\w+$/i;
const CONFIG_NAME =
  /\.(config|conf|preset|workspace)(\.[\w-]+)?\.([cm]?[jt]s|json|ya?ml)$|^\.[\w.-]+rc(\.\w+)?$|^(package|project|nx|turbo|lerna|[tj]sconfig[\w.-]*)\.jsonc?$|^pnpm-workspace\.yaml$/;
/** @param declaresTests whether the file calls `describe`, `it` or `test` at its top level. */
export function kindByPath(path: string, declaresTests: boolean): FileKind {
  const name = nameOf(path);
  if (isFixture(path)) return 'support';
  if (isOtherLanguage(name)) return otherKind(path, declaresTests);
  if (TEST_NAME.test(name)) return 'test';
  // Angular's `src/app/app.config.ts` is application code.
  if (CONFIG_NAME.test(name) && !/(^|\/)(src|lib|app)\//.test(path)) return 'config';
  if (name.endsWith('.mdx') || !isCode(name)) return 'asset';
  // A benchmark has `describe` too, and no test command runs it.
  if (/\.bench\.\w+$/.test(name)) return 'support';
  if (declaresTests && (TEST_FOLDER.test(path) || /(^|[-_])(test|spec)\./.test(name))) {
    return 'test';
  }
  const [testAt, routeAt] = [path.search(TEST_FOLDER), path.search(ROUTE_FILE)];
  if (testAt >= 0 && (routeAt < 0 || testAt < routeAt)) return 'support';
  return SUPPORT_FOLDER.test(path) || SUPPORT_NAME.test(name) ? 'support' : 'source';
}

/** A test that the type checker runs, for which type-only imports count. */
export function isTypeTest(path: string): boolean {
  return /\.(test|spec)-d\.\w+$|(^|\/)(test-d|__typetests__|__tests_dts__)\//.test(path);
}
