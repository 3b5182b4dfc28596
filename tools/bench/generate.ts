/** Makes up workspaces of any size, with the shapes that are hard: barrels, long chains, a cycle. */

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Size {
  projects: number;
  /** Scripts in each, a fifth of them tests. */
  filesPerProject: number;
}

export function generateWorkspace(root: string, { projects, filesPerProject }: Size): void {
  const write = (path: string, content: string | object): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(
      join(root, path),
      typeof content === 'string' ? content : JSON.stringify(content, null, 2),
    );
  };
  write('package.json', { name: 'generated', private: true, workspaces: ['packages/*'] });
  write('.gitignore', 'node_modules\n.nx\n');

  const tests = Math.floor(filesPerProject / 5);
  const sources = filesPerProject - tests - 1;
  // Each project uses the one before it, and the first closes a cycle over a quarter of them.
  const previous = (project: number): number =>
    project > 0 ? project - 1 : Math.floor(projects / 4);
  for (let project = 0; project < projects; project++) {
    const folder = `packages/p${project}`;
    write(`${folder}/package.json`, { name: `p${project}`, main: 'dist/index.js' });
    const names = Array.from({ length: sources }, (_, file) => `f${file}`);
    write(`${folder}/src/index.ts`, names.map((name) => `export * from './${name}';\n`).join(''));

    names.forEach((name, file) => {
      const [used, from] =
        file > 0
          ? [`f${file - 1}`, `./f${file - 1}`]
          : [`f${sources - 1}`, `p${previous(project)}`];
      write(
        `${folder}/src/${name}.ts`,
        `import { ${used} as before } from '${from}';\nimport { f0 as shared } from 'p${project >> 1}';\n\n` +
          `/** Step ${file} of project ${project}. */\nexport function ${name}(n: number): number {\n  return n > 0 ? before(n - 1) + shared(0) : 0;\n}\n`,
      );
    });
    for (let test = 0; test < tests; test++) {
      const name = `f${(test * 3) % sources}`;
      write(
        `${folder}/src/t${test}.test.ts`,
        `import { ${name} } from './index';\n\ntest('runs', () => ${name}(1));\n`,
      );
    }
  }
}
