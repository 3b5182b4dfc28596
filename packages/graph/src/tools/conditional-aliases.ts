/** The aliases that a config switches on by the environment, the mode, or anything else that we cannot decide. */

import type { Findings, SiteReader } from '@ctxgraph/model';
import type { ReaderFor } from '../evaluate/config-reader';

const BRANCH = /\bif\s*\(|\s\?\s|&&/;

/** Reads the configs twice more: with every open condition taken to hold, and with none. */
export function aliasesOfOtherBranches(
  read: (site: SiteReader) => Findings,
  site: SiteReader,
  { aliases }: Findings,
  readerFor: ReaderFor,
): Findings[] {
  const maySwitch = (config: string): boolean => {
    const text = site.files.read(config);
    return /alias/i.test(text) && BRANCH.test(text);
  };
  if (!aliases || !site.configs.some(maySwitch)) return [];
  const usual = new Set(aliases.map((rule) => JSON.stringify(rule)));
  const conditionalAliases = [true, false].map((assumed) => {
    const reader = readerFor(site.folder, {}, assumed);
    const { aliases: rules = [] } = read({
      ...site,
      // Routes and the like are known already.
      matching: () => [],
      settings: (path = site.configs[0]) => reader.settings(path),
    });
    return { rules: rules.filter((rule) => !usual.has(JSON.stringify(rule))), forTests: false };
  });
  return [{ conditionalAliases }];
}
