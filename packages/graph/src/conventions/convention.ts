import { asObject, asString, type JsonObject } from '@ctxgraph/workspace';
import type { Runner } from './runner';

/** All that we know of one test runner, framework or bundler. The stages ask these, and name no tool. */
export interface Convention {
  /** As documents spell it. */
  name: string;
  /** The packages whose presence in a manifest shows that it is used there. */
  packages?: string[];
  /** Set if it makes applications that listen: the port that they use unless told otherwise. */
  port?: number;
  /** Set if it runs tests. */
  runner?: Runner;
  /** The objects on which tests call `mock`. */
  mockers?: string[];
  /** What its packages export to configs, by specifier. They are never loaded. */
  standIns?: Record<string, JsonObject>;
  /** The names of its config files. It applies to a folder that holds one. */
  configs?: RegExp;
  /** Like tsconfig `paths`, from that folder. It defines them in files that no clone holds. */
  aliases?: Record<string, string[]>;
  /** The specifiers of modules that it provides. */
  virtual?: RegExp;
  /** What Nx's plugin for it infers, for a clone in which that plugin is not installed. */
  nxPlugin?: NxInference;
}

export interface NxInference {
  plugin: string;
  /** The file in a project's root from which the plugin infers the target. */
  file: RegExp;
  /** Text which that file must hold. */
  holds?: RegExp;
  name: (options: JsonObject) => string | undefined;
  command: string;
}

/** Most plugins take their target's name from one option. */
export function namedBy(option: string, fallback: string): NxInference['name'] {
  return (options) =>
    asString(options[option]) ?? asString(asObject(options[option]).name) ?? fallback;
}
