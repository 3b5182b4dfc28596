/** Reads and parses one file, within limits that keep any one file from taking the run down. */

import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { emptyModule, isOtherLanguage, type Module, type ParseRules } from '@ctxgraph/model';
import { decodeText, encodingWarning, messageOf } from '@ctxgraph/workspace';
import { readSource } from '../join/read-source';
import { parseModule, parseModuleWhole } from './parse-module';
import { scriptsOf } from './scripts';

/** `docs/graph.md` states these. */
const MAX_BYTES = 8_000_000;
const MAX_NESTING = 1000;
/** oxc overflows its stack, which ends the process, only on much more text than this. */
const SURELY_SAFE = 8000;
const SLOW_MS = 30_000;
/** Ends an expression or a member of a list, also in code without semicolons. */
const BREAK = /[;,]|[\w'"})\n]\r?\n\s*[\w'"|]/;
const BRACKET = /[[\](){}]/g;
const NESTS_WITHOUT_BRACKETS = /<[^/]|=> ?[^{ ]|[!?~][^=.:]|\b(?:if|for|while)\b/g;

/** @param way `whole` builds all of the syntax tree. `isolated` does too, for a child process that may crash on deep nesting. */
export function parseFile(
  root: string,
  path: string,
  rules: ParseRules,
  way: 'lazy' | 'whole' | 'isolated' = 'lazy',
): Module {
  try {
    const bytes = readStart(`${root}/${path}`);
    if (bytes.length > MAX_BYTES) return skipped(`It is larger than ${MAX_BYTES / 1e6} MB`);
    const decoded = decodeText(bytes);
    const text = decoded.includes('\r') ? decoded.replace(/\r(?!\n)/g, '\n') : decoded;
    if (isBinary(text)) return skipped('It is binary');
    if (isOtherLanguage(path)) return readSource(path, text);
    const scripts = scriptsOf(path, text);
    if (way !== 'isolated' && scripts.some((script) => mayNestTooDeeply(script.text)))
      return parseApart(root, path);
    const module = (way === 'lazy' ? parseModule : parseModuleWhole)(path, text, rules, scripts);
    module.warning = encodingWarning(path, bytes);
    return module;
  } catch (error) {
    return skipped(error instanceof RangeError ? 'It is nested too deeply' : messageOf(error));
  }
}

/** One buffer serves every file. Only the part that is written to takes up memory. */
const buffer = Buffer.allocUnsafeSlow(MAX_BYTES + 1);

/** The bytes of a file, up to one past the limit. They are good until the next call. */
function readStart(absolute: string): Buffer {
  const descriptor = openSync(absolute, 'r');
  try {
    let length = 0;
    let read: number;
    do length += read = readSync(descriptor, buffer, length, buffer.length - length, null);
    while (read > 0 && length < buffer.length);
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

function isBinary(text: string): boolean {
  const start = text.slice(0, 1000);
  return start.includes('\0') && start.split('\0', 4).length > 3;
}

function skipped(message: string): Module {
  return { ...emptyModule(), problem: { line: 1, message, isSkipped: true } };
}

/**
 * Deep brackets, an endless expression such as `a + a + …`, or enough for a chain such as
 * `if … else if …`. Strings and comments can look the same, so this only decides who parses the file.
 */
function mayNestTooDeeply(text: string): boolean {
  if (text.length <= SURELY_SAFE) return false;
  let depth = 0;
  for (BRACKET.lastIndex = 0; BRACKET.test(text);) {
    const bracket = text[BRACKET.lastIndex - 1];
    if (bracket === '(' || bracket === '{' || bracket === '[') depth++;
    else if (depth > 0) depth--;
    if (depth > MAX_NESTING) return true;
  }
  for (let start = 0; start + SURELY_SAFE < text.length; start += SURELY_SAFE / 2) {
    if (!BREAK.test(text.slice(start, start + SURELY_SAFE))) return true;
  }
  return (text.match(NESTS_WITHOUT_BRACKETS)?.length ?? 0) > 2 * MAX_NESTING;
}

function parseApart(root: string, path: string): Module {
  const script = fileURLToPath(new URL('./parse-process.js', import.meta.url));
  const { status, stdout } = spawnSync(process.execPath, [script, root, path], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: SLOW_MS,
  });
  return status === 0 ? (JSON.parse(stdout) as Module) : skipped('It is nested too deeply');
}
