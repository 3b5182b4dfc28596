/** A first run finds the projects and reads their configs while other threads parse the code. */

import type { Module } from '@ctxgraph/model';
import { askNx } from '../projects/ask-nx';
import { hasNx, type NxGraph } from '../projects/nx-api';
import { setUp } from '../tools/set-up';
import { cachedTools } from './cached-tools';
import type { GraphOptions } from './options';
import type { EarlySetup, Surveyed } from './survey-types';

/** @param code the files that are parsed. */
export async function setUpEarly(
  survey: Surveyed,
  code: string[],
  moduleAt: (path: string) => Module,
  { nxGraph, writeCache }: GraphOptions,
): Promise<EarlySetup> {
  const { workspace } = survey;
  const isParsed = new Set(code);
  const modules = {
    keys: (): string[] => code,
    get: (path: string): Module | undefined => (isParsed.has(path) ? moduleAt(path) : undefined),
  };
  let asked: NxGraph | undefined;
  const setup = await setUp(
    workspace,
    modules,
    async () => nxGraph ?? (asked = hasNx(workspace) ? await askNx(workspace.root) : undefined),
    (resolving) => cachedTools(survey, resolving, modules, writeCache),
  );
  return { setup, asked };
}
