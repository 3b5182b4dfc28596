/** The `workspace.yml` of Agent Workspace as Code, as a config of stacks and repositories. */

import { join } from 'node:path';
import { InputError } from './errors';
import { asArray, asObject, asString } from './json';
import { loadYaml } from './load-yaml';
import { sourcesOf } from './sources';
import { fileMatches, readText } from './text';

export const AWAC_FILE = 'workspace.yml';

export function isAwac(folder: string): boolean {
  return fileMatches(join(folder, AWAC_FILE), /^['"]?schema['"]? *: *['"]?awac\//m);
}

export async function readAwac(
  root: string,
): Promise<ReturnType<typeof sourcesOf> & { ignored: string[] }> {
  const { value, lineOf } = (await loadYaml()).parseYaml(
    AWAC_FILE,
    readText(join(root, AWAC_FILE)),
  );
  const { schema, stacks, repos, extra_repos: extra, ...others } = asObject(value);
  const fault = (keys: (string | number)[], cause: string): InputError =>
    new InputError(`${AWAC_FILE}:${lineOf(keys)}: ${cause}.`);
  if (schema !== 'awac/1' && schema !== 'awac/2')
    throw fault(['schema'], `ctx reads awac/1 and awac/2, and not ${String(schema)}`);

  const ignored = Object.keys(others)
    .filter((key) => key !== 'name')
    .map((key) => `"${key}"`);
  const entries = (
    key: string,
    list: unknown,
  ): { git: string; ref?: string | undefined; path?: string | undefined }[] => {
    if (!Array.isArray(list ?? [])) throw fault([key], `"${key}" must be a list`);
    return asArray(list).flatMap((entry, index) => {
      const { ref, org, repo, name, git, url, branch, path, modules } = asObject(entry);
      const own = asString(repo ?? name);
      const address =
        asString(entry) ??
        asString(git ?? url) ??
        (asString(org) && own ? `${String(org)}/${own}` : (own ?? asString(ref)));
      // Both are looked up in a registry, which we do not ask.
      if (modules !== undefined || (address !== undefined && !/[/:]/.test(address))) {
        ignored.push(
          modules === undefined
            ? `the shortcut "${String(address)}" (write it as org/repo)`
            : `the modules of "${String(org)}"`,
        );
        return [];
      }
      if (address === undefined) throw fault([key, index], 'this entry names no repository');
      return { git: address, ref: asString(branch), path: asString(path) };
    });
  };
  return {
    ...sourcesOf(AWAC_FILE, entries('stacks', stacks), [
      ...entries('repos', repos),
      ...entries('extra_repos', extra),
    ]),
    ignored,
  };
}
