/** What the containers run that a suite builds or starts. */

import {
  firstOf,
  folderOf,
  foldersUp,
  joinPath,
  leavesWorkspace,
  memo,
  type Files,
} from '@ctxgraph/workspace';
import type { Named, NamedFiles } from './named-files';

const COMPOSES = /\bdocker["',\s[-]+compose\b|DockerComposeEnvironment/;
const BUILDS = /\bdocker["',\s[]+(buildx?|image build)\b|fromDockerfile|\.buildImage\(/;
const COMPOSE_FILE = /(?<![\w./-])[\w./-]*compose[\w.-]*\.ya?ml/g;
const DOCKERFILE = /(?<![\w./-])[\w./-]*Dockerfile[\w.-]*/g;
const CONTEXT = /^\s*(?:build|context): *["']?([\w./-]+)/gm;
const MOUNTS_FOLDER = /^\s*- *["']?\.[./]*:/m;
const USUAL_COMPOSE = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml'];

/**
 * @param texts the commands and code with which the suite starts things.
 * @param folders those in which they may run.
 */
export function runInContainers(
  texts: string[],
  folders: string[],
  disk: Files,
  named: NamedFiles,
): Named[] {
  const mentions = texts.filter((each) => /[dD]ocker|compose|buildImage/.test(each));
  if (mentions.length === 0) return [];
  const text = mentions.join('\n');
  const existing = (names: string[], bases: string[]): string[] =>
    [...new Set(bases.flatMap((base) => names.map((name) => joinPath(base, name))))].filter(
      (path) => !leavesWorkspace(path) && disk.has(path),
    );
  const meant = (pattern: RegExp, word: string, usual: string[]): string[] => {
    const lines = text.split('\n').filter((line) => line.includes(word));
    const given = existing(lines.join('\n').match(pattern) ?? [], [...folders, '.']);
    const inFolder = new Map<string, string[]>();
    const nearest = (folder: string): string[] =>
      firstOf(foldersUp(folder), (above) => {
        const found = memo(inFolder, above, () => existing(usual, [above]));
        return found.length > 0 ? found : undefined;
      }) ?? [];
    return given.length > 0 ? given : folders.flatMap(nearest);
  };
  const read = (path: string): string => disk.skim(path).replace(/^[ \t]*#.*/gm, '');
  const inImage = (path: string, contexts: string[]): Named =>
    named.inText(read(path), [folderOf(path), ...contexts, '.']);

  const composed = (
    COMPOSES.test(text) ? meant(COMPOSE_FILE, 'compose', USUAL_COMPOSE) : []
  ).flatMap((path) => {
    const services = read(path);
    const contexts = [...services.matchAll(CONTEXT)].map(([, context = '.']) =>
      joinPath(folderOf(path), context),
    );
    const images = existing(['Dockerfile', ...(services.match(DOCKERFILE) ?? [])], contexts);
    // A service that neither builds nor mounts the workspace runs a published image.
    if (contexts.length === 0 && !MOUNTS_FOLDER.test(services)) return [];
    return [path, ...images].map((each) => inImage(each, contexts));
  });
  const built = BUILDS.test(text) ? meant(DOCKERFILE, 'Dockerfile', ['Dockerfile']) : [];
  return [...composed, ...built.map((path) => inImage(path, []))];
}
