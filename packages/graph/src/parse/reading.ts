import type { Module, ParseRules, Reexport } from '@ctxgraph/model';
import type { Node } from 'oxc-parser';
import type { Syntax } from './syntax';

/** One script being read into a module. */
export interface Reading {
  syntax: Syntax;
  module: Module;
  rules: ParseRules;
  inMarkup: boolean;
  /** Top-level names that stand for something imported. */
  bindings: Map<string, Pick<Reexport, 'from' | 'imported' | 'typeOnly'>>;
  /** The index among the module's imports of each `require` call. */
  requires: Map<Node, number>;
}
