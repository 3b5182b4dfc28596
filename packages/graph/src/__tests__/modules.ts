import type { Module } from '@ctxgraph/model';
import { PARSE_RULES } from '../join/parse-rules';
import { parseModule } from '../parse/parse-module';

export function moduleOf(path: string, text: string): Module {
  return parseModule(path, text, PARSE_RULES);
}
