import type { ParseRules } from '@ctxgraph/model';
import { CONVENTIONS } from './plugins';

export const PARSE_RULES: ParseRules = {
  mockers: CONVENTIONS.flatMap(({ mockers = [] }) => mockers),
  inlineTests: CONVENTIONS.flatMap(({ runner }) => runner?.inlineSign ?? []),
  pathKeys: CONVENTIONS.flatMap(({ pathKeys = [] }) => pathKeys),
  folderKeys: CONVENTIONS.flatMap(({ folderKeys = {} }) => Object.entries(folderKeys)),
  loadingCalls: CONVENTIONS.flatMap(({ loadingCalls = [] }) => loadingCalls),
  decorators: CONVENTIONS.flatMap(({ decorators = [] }) => decorators),
  routers: CONVENTIONS.flatMap(({ routers = [] }) => routers),
};
