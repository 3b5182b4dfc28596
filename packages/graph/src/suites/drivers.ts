/** Tells the tests that run code without importing it. */

import { closure, got, memo } from '@ctxgraph/workspace';
import { isTypeTest } from '../file-kind';
import type { File } from '../model';
import type { Module } from '../parse/module';
import { isForBrowsers } from './runners';

/** Packages that start a process, call a server, steer a browser or run a build. */
const DRIVER =
  /^((node:)?(child_process|worker_threads|vm)|execa|tinyexec|nano-spawn|cross-spawn|zx|shelljs|supertest|superagent|pactum|light-my-request|puppeteer(-core)?|playwright(-core)?|@playwright\/test|webdriverio|@wdio\/globals|selenium-webdriver|testcafe|detox|miniflare|wrangler|cloudflare:test|@nuxt\/test-utils(\/e2e)?|esbuild|webpack|rollup|@oclif\/test)$/;
/** A unit test has these too, to mock them, so they count only where a test imports no source. */
const CLIENT = /^((node:)?https?|axios|got|undici|node-fetch|ofetch|ky|ws|graphql-request)$/;
const END_TO_END =
  /(^|[/._-])(e2e|end-to-end|acceptance|smoke|cypress|playwright|integration-tests)([/._-]|$)/;

export function isTestProject(name: string | null): boolean {
  return (
    name !== null &&
    /(^|[/._-])(e2e|tests?|testing|integration|specs?|cypress|playwright)([/._-]|$)/.test(name)
  );
}

export function driverTest(
  files: Map<string, File>,
  modules: Map<string, Module>,
): (test: string) => boolean {
  const isHelper = ({ kind, project }: File): boolean =>
    kind === 'support' || (kind === 'source' && isTestProject(project));
  const taken = (file: File): File[] =>
    [
      ...file.uses.filter(({ typeOnly }) => !typeOnly).map((use) => use.file),
      ...file.loads,
    ].flatMap((path) => files.get(path) ?? []);
  const signs = new Map<
    File,
    { drives: boolean; calls: boolean; helpers: File[]; usesSource: boolean }
  >();
  const signsOf = (file: File): NonNullable<ReturnType<typeof signs.get>> =>
    memo(signs, file, () => {
      const { imports = [], fetches = false } = modules.get(file.path) ?? {};
      const mocked = imports
        .filter(({ kind }) => kind.endsWith('mock'))
        .map(({ specifier }) => specifier.replace('node:', ''));
      const real = imports.filter(
        ({ specifier, typeOnly }) => !typeOnly && !mocked.includes(specifier.replace('node:', '')),
      );
      const used = taken(file);
      return {
        drives: real.some(({ specifier }) => DRIVER.test(specifier)),
        calls: fetches || real.some(({ specifier }) => CLIENT.test(specifier)),
        helpers: used.filter(isHelper),
        usesSource: used.some((other) => other.kind === 'source' && !isHelper(other)),
      };
    });

  return (path) => {
    if (isTypeTest(path)) return false;
    if (END_TO_END.test(path)) return true;
    const test = got(files, path);
    // Browser tests often import their runner through a file of fixtures.
    if (taken(test).some(({ externals }) => externals.some(isForBrowsers))) return true;
    const all = [...closure([test], (file) => signsOf(file).helpers)].map(signsOf);
    if (!signsOf(test).usesSource) return all.some(({ drives, calls }) => drives || calls);
    // A setup file that starts a process, say for a database, makes no unit test a driver.
    const imported = (file: File): File[] =>
      signsOf(file).helpers.filter(
        ({ path: helper }) => file !== test || !test.loads.includes(helper),
      );
    return [...closure([test], imported)].some((file) => signsOf(file).drives);
  };
}
