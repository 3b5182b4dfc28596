import type { Recorder } from '../recorder';
import { intercept } from '../wrap';

/**
 * Follows a runner that compiles each module itself, with `node:vm`.
 * @param before is given the global object for which a module is about to be compiled, where that is known.
 */
export function followCompiling(recorder: Recorder, before?: (global: unknown) => void): void {
  const vm = process.getBuiltinModule('node:vm');
  const noted = ([text, ...rest]: unknown[], options: unknown): unknown[] => {
    const { filename, identifier } = Object(options) as { filename?: string; identifier?: string };
    return [
      typeof text === 'string'
        ? recorder.coverage.noteCompiled(filename ?? identifier, text)
        : text,
      ...rest,
    ];
  };
  intercept(vm, ['Script', 'SourceTextModule'], (args) => noted(args, args[1]));
  intercept(vm, ['compileFunction'], (args) => noted(args, args[2]));
  intercept(vm, ['runInThisContext'], (args) => {
    before?.(globalThis);
    return noted(args, args[1]);
  });
  intercept(vm, ['runInContext'], (args) => {
    before?.(args[1]);
    return noted(args, args[2]);
  });
}
