/** What a manifest's `bin` and scripts run. */

import { absolute, located, shellCommands, type Convention } from '@ctxgraph/model';
import { asObject, asStrings, joinPath, nameOf } from '@ctxgraph/workspace';
import { entrances } from '../shared/routes';
import { foldersRunIn } from './workspace-commands';

/** These take files to read them, not to run them. */
const READER = /(^|\/)(eslint|oxlint|biome|prettier|tsc|cp|mv|cat|chmod|git|sed|stylelint|shx)$/;

/** What follows is written, or left out. */
const NOT_RUN = /^(-o|--(out(put)?(-?(file|path))?|dest(ination)?|ignore|exclude))(=|$)/i;

export const packageScripts: Convention = {
  name: 'package.json',
  isUniversal: true,
  read({ folder, manifest, targets, locate, folderOfPackage }) {
    const bin = manifest?.json.bin;
    const bins =
      typeof bin === 'string' ? { [nameOf(manifest?.name ?? folder)]: bin } : asObject(bin);
    const filesIn = (script: string, cwd: string, isInner: boolean): string[] =>
      shellCommands(script, cwd)
        .filter(({ words }) => !words.slice(0, 3).some((word) => READER.test(word)))
        .flatMap((command) =>
          foldersRunIn(command.words, command.cwd, folderOfPackage).map((each) => ({
            ...command,
            cwd: each,
          })),
        )
        .flatMap(({ words: own, env, cwd: here }) =>
          [own, env.NODE_OPTIONS?.split(' ') ?? []].flatMap((words) =>
            words.flatMap((word, index) => {
              if (word.includes(' ')) return isInner ? [] : filesIn(word, here, true);
              const before = String(words[index - 1]);
              if (NOT_RUN.test(word) || (NOT_RUN.test(before) && !before.includes('='))) return [];
              const path = word.replace(/^--?[\w-]+=/, '');
              // `node .` and `node dist/main` leave the ending out.
              const isScript =
                /\.[cm]?[jt]sx?$/.test(path) ||
                (/^(node|tsx|ts-node|nodemon|electron)$/.test(before) && /^[\w./]/.test(path));
              return isScript ? locate([absolute(located(here, path))], here) : [];
            }),
          ),
        );
    return {
      entrances: [
        ...Object.entries(bins).flatMap(([name, path]) =>
          entrances(
            'command',
            locate(
              asStrings(path).map((each) => `./${each}`),
              folder,
            ),
            () => name,
          ),
        ),
        ...Object.entries(targets).flatMap(([name, { command = '', cwd = folder }]) =>
          /\.[cm]?[jt]s|node|tsx|electron/.test(command)
            ? entrances('run by the script', filesIn(command, cwd, false), () => name).map(
                (entrance) => ({ ...entrance, by: joinPath(folder, 'package.json') }),
              )
            : [],
        ),
      ],
    };
  },
};
