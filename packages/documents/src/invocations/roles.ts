/** Which of a project's scripts or targets tests, checks, lints and builds it. */

import { choosesTests, launchesOf, watches, type Target } from '@ctxgraph/graph';

const ROLES = {
  Test: ['test', 'test:unit', 'test-unit', 'test:lib', 'unit'],
  'End-to-end test': ['e2e', 'test:e2e', 'test-e2e', 'test:e2e:run'],
  'Type check': [
    'typecheck',
    'type-check',
    'check-types',
    'check:types',
    'test:types',
    'types:check',
    'ts:check',
    'test:typecheck',
    'tsc',
  ],
  Lint: ['lint', 'test:eslint', 'test:lint', 'eslint'],
  Build: ['build'],
};

const NEVER_FAILS = /\|\|\s*(true|:|exit 0|echo\b[^&;|]*)\s*$/;

export type Role = keyof typeof ROLES;
export const ROLE_NAMES = Object.keys(ROLES) as Role[];

export function isTestRole(role: Role): boolean {
  return role === 'Test' || role === 'End-to-end test';
}

export function isTypeCheckName(name: string): boolean {
  return name === 'check' || ROLES['Type check'].includes(name);
}

/** The name that fills each role, for the roles that are filled. */
export function rolesOf(targets: Record<string, Target>): [Role, string][] {
  return ROLE_NAMES.flatMap((role): [Role, string][] => {
    const name = nameInRole(role, targets);
    return name === undefined ? [] : [[role, name]];
  });
}

export function nameInRole(role: Role, targets: Record<string, Target>): string | undefined {
  return (
    ROLES[role].find((name) => isUsable(name, targets) && !isMisnamed(role, targets[name])) ??
    Object.keys(targets).find(
      (name) => fillsByCommand(role, name, targets[name]) && isUsable(name, targets),
    )
  );
}

/** A script that only starts a linter checks no types, whatever it is called. */
function isMisnamed(role: Role, target: Target | undefined): boolean {
  return (
    role === 'Type check' && /^(eslint|biome|oxlint|prettier)\b[^&;|]*$/.test(target?.command ?? '')
  );
}

function fillsByCommand(role: Role, name: string, target: Target | undefined): boolean {
  if (role === 'Test') return isUnitTest(name, target);
  return (
    role === 'Type check' &&
    name === 'check' &&
    /\b(tsc|svelte-check|astro check)\b/.test(target?.command ?? '')
  );
}

/** A placeholder does nothing, a watcher never ends, `--changed` may run no test, and `|| true` passes any check. */
export function isUsable(name: string, targets: Record<string, Target>): boolean {
  const target = targets[name];
  if (!target) return false;
  const { command = '', executor } = target;
  const isPlaceholder = /^(echo\b[^&;|]*((&&|;) *exit \d)?|exit \d|true|:)$/.test(command.trim());
  return (
    executor !== 'nx:noop' &&
    !isPlaceholder &&
    (ROLES.Build.includes(name) || !NEVER_FAILS.test(command)) &&
    !watches(name, targets) &&
    !choosesTests(name, targets)
  );
}

function isUnitTest(name: string, target: Target | undefined): boolean {
  const isSpecial = /update|watch|debug|e2e|integration|bench|cov|types|--/.test(name);
  if (!target || isSpecial || (!name.startsWith('test') && target.command?.split(' ')[0] !== name))
    return false;
  return launchesOf('.', { [name]: target }).some(
    ({ runner, isLast }) => isLast && !runner.isForBrowsers,
  );
}
