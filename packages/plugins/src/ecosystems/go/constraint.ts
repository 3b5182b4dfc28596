/** The build constraint of a Go file, as in `//go:build integration && !windows`. */

import type { Condition } from '@ctxgraph/model';
import { allOf, ALWAYS, NEVER, SOMEWHERE, switched } from '../shared/conditions';

/** Tags that the toolchain sets from the machine and from its own flags. */
const OF_TOOLCHAIN =
  /^(aix|android|darwin|dragonfly|freebsd|hurd|illumos|ios|linux|netbsd|openbsd|plan9|solaris|windows|zos|unix|386|amd64|arm(64)?|loong64|mips\w*|ppc64(le)?|riscv64|s390x|gc|gccgo|cgo|race|[am]san|boringcrypto|\w+\..*)$/;
/** Go's own mark for a file that is never built, and targets for which `go test` is not enough. */
const UNSET = /^(ignore|js|wasm|wasip1|tinygo|appengine)$/;

export function constraintIn(text: string): Condition | undefined {
  const head = text.slice(0, Math.max(0, text.search(/^package /m)));
  const expression = /^\/\/go:build (.*)/m.exec(head)?.[1] ?? olderForm(head);
  if (expression === '') return undefined;
  const tokens = [...(expression.match(/[\w.]+|&&|\|\||[!()]/g) ?? [])];

  const series = (operator: '&&' | '||', isWanted: boolean): Condition => {
    const operands: Condition[] = [];
    do operands.push(operator === '||' ? series('&&', isWanted) : operand(isWanted));
    while (tokens[0] === operator && tokens.shift());
    return (operator === '&&') === isWanted ? allOf(operands) : operands.flat();
  };
  const operand = (isWanted: boolean): Condition => {
    const token = tokens.shift();
    if (token === '!') return operand(!isWanted);
    if (token === '(') {
      const inner = series('||', isWanted);
      tokens.shift();
      return inner;
    }
    if (token === undefined || UNSET.test(token)) return isWanted ? NEVER : ALWAYS;
    return OF_TOOLCHAIN.test(token) ? SOMEWHERE : switched(token, isWanted);
  };
  return series('||', true);
}

/** In `// +build a,b c`, a comma means "and" and a space "or". Each line must hold. */
function olderForm(head: string): string {
  return [...head.matchAll(/^\/\/ ?\+build (.*)/gm)]
    .map(([, line = '']) => `(${line.trim().replace(/\s+/g, '||').replaceAll(',', '&&')})`)
    .join('&&');
}
