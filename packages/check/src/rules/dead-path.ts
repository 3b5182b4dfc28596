/** Links, imports and paths in code spans that lead nowhere. When in doubt, this stays silent. */

import { isCode, type Graph } from '@ctxgraph/graph';
import { isShipped, parseMarkdown } from '@ctxgraph/knowledge';
import { at, didYouMean, folderOf, joinPath, leavesWorkspace, nameOf } from '@ctxgraph/workspace';
import Slugger from 'github-slugger';
import type { Past } from '../history/past';
import type { Finding } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';
import {
  codeSpans,
  isHypothetical,
  isPlaceholder,
  lineOf,
  passagesOf,
  percentDecoded,
  type Passage,
} from '../reading/passages';
import { FILE_ENDING, withoutEnding } from '../reading/path-set';
import type { Present } from '../reading/present';
import { claimsPaths } from './claims';
import { gonePaths } from './gone-path';

const OUTPUT =
  /(^|\/)(node_modules|dist|build|out|coverage|te?mp|\.git|\.next|\.turbo|\.nx|\.ctx|\.cache)(\/|$)/;
/** A script that a runtime is given, as in `node --watch scripts/a.js`. */
const RUN_SCRIPT =
  /^(?:(?:npx|pnpm(?: exec)?|yarn) )?(?:node|tsx|ts-node|bun|bash|sh|python3?)(?: --[\w-]+=\S+| --watch)* ([\w.]\S*)(?: |$)/;
const DEFINITION = /^ {0,3}\[[^\]]+\]: *<?([^\s>]+)/;

export class Paths {
  constructor(
    private readonly graph: Graph,
    private readonly present: Present,
    private readonly past: Past,
  ) {}

  check(file: InstructionFile): Finding[] {
    const gone = gonePaths(this.graph, file, this.present, this.past);
    // Where both find a path, history says more, and a baseline knows the whole span or link.
    const claimed = this.#claimed(file).filter(({ line, subject }) => {
      const proven = gone.find((other) => other.line === line && subject.includes(other.subject));
      if (proven) proven.subject = subject;
      // A reference link is used on one line and defined on another.
      const isDefinition = (other: Finding): boolean =>
        DEFINITION.exec(at(file.lines, other.line - 1))?.[1] === subject;
      return !proven && !gone.some(isDefinition);
    });
    return [...gone, ...claimed];
  }

  /** For names that git never had, or cannot see. */
  #claimed(file: InstructionFile): Finding[] {
    const bases = this.present.basesOf(file.path);
    return passagesOf(file).flatMap((passage) => {
      const { token, surroundings } = passage;
      const found = (
        given: string,
        problem: [message: string, fix: string] | undefined,
      ): Finding[] => {
        if (!problem) return [];
        const [message, fix] = problem;
        return [
          {
            rule: 'dead-path',
            severity: 'error',
            file: file.path,
            line: lineOf(file, passage, given),
            message,
            fix,
            subject: given,
          },
        ];
      };
      if (token.type === 'fence') return [];
      const isClaim = !isHypothetical(token.content, surroundings);
      const links =
        isClaim || !/plan|future|todo|not yet|soon/i.test(token.content + surroundings)
          ? linksIn(passage)
          : [];
      // A link's label often repeats its target.
      const spans =
        claimsPaths(passage, () => this.past.isWhole()) && !isShipped(this.graph, file.path)
          ? codeSpans(passage).filter((span) => !token.content.includes(`[\`${span}\`](`))
          : [];
      return [
        ...links.flatMap((href) =>
          found(percentDecoded(href), this.#link(href.replace(/^mdc:/, ''), file, bases)),
        ),
        ...importsIn(passage).flatMap((path) => found(`@${path}`, this.#missing(path, bases))),
        ...spans.flatMap((span) => found(span, this.#span(span, bases))),
      ];
    });
  }

  #link(href: string, file: InstructionFile, bases: string[]): [string, string] | undefined {
    // Split before decoding, since `%23` is part of a name.
    const [, encoded = '', fragment = ''] = /^([^?#]*)[^#]*(?:#(.*))?$/s.exec(href) ?? [];
    const [path, anchor] = [percentDecoded(encoded), percentDecoded(fragment)];
    const isRoute = path.startsWith('/') && !FILE_ENDING.test(path);
    if (
      /^([a-z][\w+.-]*:|\/\/|~)/i.test(href) ||
      isRoute ||
      /[<>{}$*]|path\/to/.test(percentDecoded(href)) ||
      /^[\w-]+$/.test(path)
    )
      return undefined;
    const missing = path === '' ? undefined : this.#missing(path.replace(/^\//, ''), bases);
    if (missing || !anchor) return missing;

    const { files } = this.graph.workspace;
    const target =
      path === '' ? file.path : bases.map((base) => files.real(joinPath(base, path))).find(Boolean);
    // A fragment's own anchors point into the file that it lands in.
    if (
      !target?.endsWith('.md') ||
      /^(L\d+|top$)/.test(anchor) ||
      (path === '' && /agents(\.md$|-md\/)/.test(target))
    )
      return undefined;
    const anchors = anchorsIn(files.read(target));
    if (anchors.includes(anchor.toLowerCase())) return undefined;
    return [
      `${target} has no heading for #${anchor}.`,
      didYouMean(anchor, anchors).trim() || 'Link to a heading that exists.',
    ];
  }

  #span(span: string, bases: string[]): [string, string] | undefined {
    const script = RUN_SCRIPT.exec(span)?.[1];
    if (script !== undefined && !FILE_ENDING.test(script)) return undefined;
    const path = (script ?? span)
      .replace(/(?<=\/)(\.\.\.|…)$/, '')
      .replace(/(:\d+([-:]\d+)?|[#:][\w.-]+(\(\))?)$/, '')
      .replace(/^\.\//, '');
    if (
      !/^[\w.][\w.@+-]*(\/[\w.@+-]+)*\/?$/.test(path) ||
      !path.includes('/') ||
      this.#isPlaceholder(path, bases) ||
      OUTPUT.test(path)
    )
      return undefined;
    // Authors often give a path from some folder that they have in mind.
    const stem = withoutEnding(joinPath(path));
    if (
      this.present.paths
        .alike(stem)
        .some((other) => `/${withoutEnding(other)}`.endsWith(`/${stem}`))
    ) {
      if (
        !FILE_ENDING.test(path) ||
        this.#namesakes(path).some((other) => `/${other}`.endsWith(`/${path}`)) ||
        /\.[cm]?js$/.test(path)
      )
        return undefined;
    }

    // It is a path of this repository if it starts in a folder that exists, and is no package or branch.
    const [first = ''] = path.split('/');
    const isAnchored =
      first !== '..' && bases.some((base) => this.present.hasFolder(joinPath(base, first)));
    const isPackage = this.present.packages.has(first);
    const looksLikePath =
      FILE_ENDING.test(path) ||
      path.endsWith('/') ||
      path.split('/').length > 2 ||
      [...this.graph.projects.values()].some(({ root }) => folderOf(root) === first);
    const hasMoved =
      first === 'src' && FILE_ENDING.test(path) && this.#namesakes(path).length === 1;
    const isOwnScript = script !== undefined && first === 'scripts';
    return (isAnchored || hasMoved || isOwnScript) && looksLikePath && !isPackage
      ? this.#missing(path, bases)
      : undefined;
  }

  /**
   * `hooks/hook-name.ts` and `packages/app-name/a.ts` stand for any name. `src/display-name.ts` is a
   * file, since its folder exists and the word before "name" does not repeat one. A bare
   * `name` is usual for a module, and stands for any name among other files.
   */
  #isPlaceholder(path: string, bases: string[]): boolean {
    const [folder, name] = [folderOf(path), nameOf(path)];
    const named = /^(?:([a-z][\w-]*?)[-_]?)?name(?:[-_][a-z-]+)?\.\w/i.exec(name);
    const stem = named?.[1]?.toLowerCase().replace(/y$/, '');
    const isFile =
      named !== null &&
      (stem === undefined
        ? isCode(name)
        : !`${folder.toLowerCase()} file module feature component`.includes(stem)) &&
      bases.some((base) => this.present.hasFolder(joinPath(base, folder)));
    return isPlaceholder(isFile ? joinPath(folder, name.replace(/name/i, '')) : path);
  }

  #missing(path: string, bases: string[]): [string, string] | undefined {
    const places = bases.map((base) => joinPath(base, path));
    const inside = places.filter((place) => !leavesWorkspace(place));
    if (inside.length === 0 || inside.some((place) => this.present.mayHave(place)))
      return undefined;

    const shared = (other: string): number =>
      other.split('/').filter((part) => places.some((place) => place.split('/').includes(part)))
        .length;
    const namesakes = this.#namesakes(path).sort((a, b) => shared(b) - shared(a));
    const [likely, next] = namesakes;
    const isClear = likely !== undefined && (next === undefined || shared(likely) > shared(next));
    return [
      `${path} does not exist.`,
      isClear ? `It may have moved to ${likely}.` : 'Correct or remove it.',
    ];
  }

  #namesakes(path: string): string[] {
    const name = nameOf(joinPath(path));
    return this.present.paths.alike(name).filter((other) => nameOf(other) === name);
  }
}

function linksIn({ token }: Passage): string[] {
  return (token.children ?? []).flatMap((child) => {
    const href = String(child.attrGet('href') ?? child.attrGet('src') ?? '');
    return href === '' ? [] : href;
  });
}

/** `@docs/style.md`. A package such as `@scope/name`, or `@scope/name.js`, is none. */
function importsIn({ token }: Passage): string[] {
  return (token.children ?? [])
    .filter(({ type }) => type === 'text')
    .flatMap(({ content }) => [
      ...content.matchAll(
        /(?<!\S)@(\.\.?\/[\w./-]*\w|[\w.][\w./-]*\.(?:md[xc]?|txt|json))(?![\w/-])/g,
      ),
    ])
    .map(([, path = '']) => path);
}

function anchorsIn(text: string): string[] {
  const slugger = new Slugger();
  const headings = parseMarkdown(text).flatMap(({ type }, index, tokens) => {
    if (type !== 'heading_open') return [];
    const parts = tokens[index + 1]?.children ?? [];
    return slugger.slug(
      parts.map((part) => (/^(text|code_inline)$/.test(part.type) ? part.content : '')).join(''),
    );
  });
  const written = [...text.matchAll(/\b(?:id|name)=["']([^"']+)|\{#([\w-]+)\}/g)].map(
    ([, html, custom]) => (html ?? custom ?? '').toLowerCase(),
  );
  return [...headings, ...written];
}
