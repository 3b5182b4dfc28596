/** Splits an overgrown instruction file: what is plainly about one project goes to that project. */

import { unescape } from 'node:querystring';
import type { Project } from '@ctxgraph/graph';
import { foldersUp, groupBy, nameOf } from '@ctxgraph/workspace';
import { headingsOf, inProse, moveLinks, type Heading } from '../markdown/prose';

export type Subject = Pick<Project, 'name' | 'root'> & { packageName?: string | undefined };

export interface Move {
  project: Subject;
  headings: string[];
  /** With links from the project's folder. */
  text: string;
}

export interface Migration {
  /** The original without the sections that move. */
  rest: string;
  moves: Move[];
}

/** Blocks that a tool keeps: ours, Nx's, and those marked as Turborepo and Next.js mark theirs. */
const MANAGED =
  /<!-- (?:ctx:begin|nx configuration start|BEGIN:)[^]*?(?:<!-- (?:ctx:end|nx configuration end|END:)[^>]*>|(?![^]))/g;
/** What means something only where it stands: an import, a directive, a reference link or its definition. */
const ROOTED = /(?<!\S)@[\w./~-]+\.md\b|<!--\s*agents-md:|^ {0,3}\[[^\]]+\]:|\]\[/gm;
/** A link into the file itself, with or without the file's name. */
const ANCHOR_LINK =
  /(?:\]\(\s*<?|\]:[ \t]*<?|\bhref=["'])(?:(?:\.?\/)?(?:AGENTS|CLAUDE)\.md)?#([^\s)>"']*)/g;
const BINDS_OTHERS =
  /\b(?:(?:every|each|all|any|no|other|another|across)(?: (?:the|our|of|other|workspace))* (?:package|project|app|application|librar(?:y|ie)|lib|workspace|service)s?|every(?:where|one)|anywhere|elsewhere|consumers?|callers?|dependents|(?:repo|repository|workspace)-wide)\b/i;
const SENDS_READER =
  /\b(?:import|(?:re)?use|call|take|prefer|go(?:es)? through|comes? from|depend)s?\b/i;
/** A heading that says something about all that stands under it. */
const QUALIFIES =
  /\b(?:never|not|don['’]t|avoid|must|only|always|without|frozen|deprecated|legacy|experimental)\b/i;

/** @param staying the folders of the projects whose sections must not move. */
export function planMigration(
  text: string,
  projects: Subject[],
  staying: string[] = [],
): Migration {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const offsets = [0];
  for (const line of lines) offsets.push((offsets.at(-1) ?? 0) + line.length);
  const managed = inProse(text, MANAGED).map(({ index, 0: block }) => ({
    start: index,
    end: index + block.length,
  }));
  const headings = headingsOf(text.replace(/^\ufeff/, ''));

  const linked = new Set(
    inProse(text, ANCHOR_LINK).map(([, anchor = '']) => anchorKey(unescape(anchor))),
  );

  const sections: { project: Subject; title: string; start: number; end: number }[] = [];
  for (const [index, heading] of headings.entries()) {
    const start = offsets[heading.line] ?? 0;
    const next = headings.slice(index + 1).find(({ level }) => level <= heading.level);
    const end = Math.min(
      offsets[next?.line ?? lines.length] ?? 0,
      ...managed.filter((span) => span.end > start).map((span) => span.start),
    );
    // The first heading of a file is its title, when nothing stands beside it.
    const isTitle = index === 0 && next === undefined && heading.level === 1;
    if (isTitle || end <= start || start < (sections.at(-1)?.end ?? 0)) continue;
    const body = text.slice(offsets[heading.bodyLine], end);
    const project = subjectOf(heading, body, projects);
    if (!project || bindsOthers(`${heading.title}\n\n${body}`, project, projects)) continue;
    if (!isTied(text.slice(start, end), linked) && !isIntroduced(heading, headings, lines))
      sections.push({ project, title: heading.title, start, end });
  }

  const moving = sections.filter(({ project }) => !staying.includes(project.root));
  return {
    rest: moving.reduceRight(
      (rest, { start, end }) => rest.slice(0, start) + rest.slice(end),
      text,
    ),
    moves: [...groupBy(moving, ({ project }) => project)].map(([project, own]) => ({
      project,
      headings: own.map(({ title }) => title),
      text: moveLinks(
        own.map(({ start, end }) => text.slice(start, end)).join(''),
        '.',
        project.root,
      ),
    })),
  };
}

/**
 * Whether an agent that works in the project would load every line of a moved text.
 * @param blockIn gives the block of the `AGENTS.md` in a folder.
 */
export function arrives({ project, text }: Move, blockIn: (folder: string) => string): boolean {
  // Sections of one heading are merged, whatever its case.
  const linesOf = (each: string): string[] =>
    each
      .split(/\r\n?|\n/)
      .map((line) => line.trim().toLowerCase())
      .filter(Boolean);
  const loaded = new Set(
    [...foldersUp(project.root)].flatMap((folder) =>
      linesOf(moveLinks(blockIn(folder), folder, '.')),
    ),
  );
  return linesOf(moveLinks(text, project.root, '.')).every((line) => loaded.has(line));
}

/** Whether a section refers to its file, or holds an anchor that the file links to. */
function isTied(section: string, linked: Set<string>): boolean {
  const anchors = [
    ...headingsOf(section.replace(/^\ufeff/, '')).map(({ title }) =>
      title.replace(/\]\([^)]*\)|<[^>]*>|\{#[^}]*\}/g, ''),
    ),
    ...inProse(section, /(?:\b(?:id|name)=["']|\{#)([^"'}]+)/g).map(([, id = '']) => id),
  ];
  return (
    [ROOTED, ANCHOR_LINK].some((pattern) => inProse(section, pattern).length > 0) ||
    anchors.some((anchor) => linked.has(anchorKey(anchor)))
  );
}

/** Without punctuation, where renderers differ, and without the number that tells namesakes apart. */
function anchorKey(anchor: string): string {
  return anchor
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/\d+$/, '');
}

/** Whether a section above this one says something that would be lost. */
function isIntroduced(heading: Heading, headings: Heading[], lines: string[]): boolean {
  const earlier = headings.slice(0, headings.indexOf(heading));
  const parent = earlier.findLast(({ level }) => level < heading.level);
  if (!parent) return false;
  const intro = lines
    .slice(parent.bodyLine, headings[headings.indexOf(parent) + 1]?.line)
    .join('')
    .replace(MANAGED, '')
    .replace(/<!--[^]*?-->/g, '')
    .trim();
  const isTitle =
    parent.level === 1 && headings.every((other) => other === parent || other.level > 1);
  // Text under the title describes the repository, unless it leads into the sections.
  if (isTitle) return /(?:\bthe following\b|\bbelow\b).*$|:$/i.test(intro);
  return intro !== '' || QUALIFIES.test(parent.title) || isIntroduced(parent, headings, lines);
}

/** Whether the text is for those who use the project, who would not load it from there. */
function bindsOthers(text: string, project: Subject, projects: Subject[]): boolean {
  return (
    BINDS_OTHERS.test(text.replace(/\s+/g, ' ')) ||
    text.split(/[.!?]\s|\n\s*(?:\n|[-*+#])/).some((sentence) => {
      const verb = sentence.search(SENDS_READER);
      return verb >= 0 && mentions(sentence.slice(verb), project, projects) > 0;
    })
  );
}

/** The project that the heading names, or whose paths the text keeps giving while it names no other. */
function subjectOf({ title }: Heading, body: string, projects: Subject[]): Subject | undefined {
  const bare = title
    .replace(/[`*_()]|\b(the|package|app|library|lib|project)\b(?![-/])/gi, '')
    .trim()
    .toLowerCase();
  const isCalled = ({ name, root, packageName }: Subject): boolean =>
    [name, packageName, nameOf(root)].some((known) => known?.toLowerCase() === bare);
  const [named, another] = projects.filter(
    (project) => isCalled(project) || mentions(title, project, projects) > 0,
  );
  const mentioned = projects
    .map((project) => ({ project, times: mentions(body, project, projects) }))
    .filter(({ times }) => times > 0);
  if (named) {
    const others = mentioned.filter(({ project }) => project !== named);
    return another || others.length > 2 ? undefined : named;
  }

  const [only, second] = mentioned;
  const statements = body
    .replace(/^(```|~~~)[^]*?^\1/gm, '')
    .split(/\n(?=\s*(?:[-*+]|\d+\.) )|\n\s*\n/)
    .filter((part) => /\w/.test(part));
  // "Use `parse` from `@acme/json`" is a rule for everyone else, so only paths count here.
  const byPath = only && { name: only.project.root, root: only.project.root };
  const about = statements.filter((part) => byPath && mentions(part, byPath, projects) > 0);
  return only &&
    !second &&
    only.times > 1 &&
    about.length * 2 > statements.length &&
    !/^#/m.test(statements.join('\n'))
    ? only.project
    : undefined;
}

/** A plain word such as `core` counts only in a code span; a path or a scoped name anywhere. */
function mentions(
  text: string,
  { name, root, packageName = name }: Subject,
  all: Subject[],
): number {
  const escaped = (value: string): string => value.replace(/[^\w]/g, '\\$&');
  const nested = all
    .filter((other) => other.root.startsWith(`${root}/`))
    .map((other) => escaped(other.root.slice(root.length)));
  const patterns = [...new Set([name, packageName, root])].map((known) => {
    if (!known.includes('/'))
      return known === root ? `(?<![\\w/@-])${escaped(known)}/` : `\`${escaped(known)}\``;
    return `(?<![\\w@-]|\\w/)${escaped(known)}(?![\\w-]${nested.map((rest) => `|${rest}`).join('')})`;
  });
  return text.match(new RegExp(patterns.join('|'), 'g'))?.length ?? 0;
}
