/** What the configs and scripts of the workspace's tools state. */

import { isInside } from '@ctxgraph/workspace';
import { readerFactory } from './evaluate/config-reader';
import { isCode } from './parse/endings';
import type { Module } from './parse/module';
import type { Resolving } from './resolve/resolve-all';
import type { ScopedAliases } from './resolve/tool-aliases';
import { sitesOf } from './sites';
import { readSuites, type StatedSuite } from './suites/read-suites';

export interface Tools {
  suites: StatedSuite[];
  aliases: ScopedAliases[];
}

export async function readTools(
  resolving: Resolving,
  paths: string[],
  modules: Map<string, Module>,
): Promise<Tools> {
  const readerFor = await readerFactory(resolving, modules);
  const sites = sitesOf(resolving, paths);
  const suites = readSuites(sites, paths.filter(isCode), readerFor, resolving);
  const ofSuites = suites.flatMap(({ folder, parts }) =>
    parts.map(({ root, aliases }) => ({
      folder: isInside(folder, root) && parts.length === 1 ? folder : root,
      rules: aliases,
      forTests: true,
    })),
  );
  return { suites, aliases: ofSuites.filter(({ rules }) => rules.length > 0) };
}
