import type { Recorder } from '../recorder';
import { intercept } from '../wrap';

/**
 * Follows a runner that compiles each module itself, with `node:vm`.
 * @param before is given the global object for which a module is about to be compiled, where that is known.
 */
export function followCompiling(recorder: Recorder, before?: (global: unknown) => void): void {
  const vm = process.getBuiltinModule('node:vm');
  const note = (text: unknown, options: unknown): undefined => {
    const { filename, identifier } = Object(options) as { filename?: string; identifier?: string };
    recorder.coverage.noteCompiled(filename ?? identifier, String(text));
  };
  intercept(vm, ['Script', 'SourceTextModule'], ([text, options]) => note(text, options));
  intercept(vm, ['compileFunction'], ([text, , options]) => note(text, options));
  intercept(vm, ['runInThisContext'], ([text, options]) => {
    before?.(globalThis);
    return note(text, options);
  });
  intercept(vm, ['runInContext'], ([text, context, options]) => {
    before?.(context);
    return note(text, options);
  });
}
