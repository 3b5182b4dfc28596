import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { documents, read, REPOSITORY, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { createRepository, pack, scratchFolders, VERSIONS } from './installs';

const PAGE = join(REPOSITORY, 'docs/walkthrough.md');
/** Stands for output that has times or versions in it. Such a command must succeed. */
const ELIDED = '…\n';
const scratch = scratchFolders();

test('the walk through the example shows what its commands print', async () => {
  const root = scratch();
  cpSync(join(REPOSITORY, 'example'), root, {
    recursive: true,
    filter: (path) => !path.endsWith('.ctx'),
  });
  write(root, Object.fromEntries(Object.keys(documents(root)).map((path) => [path, null])));
  createRepository(root, {});
  const tarball = pack(scratch());
  const outputOf = (command, shown) => {
    const line = command
      .replace('<tarball>', tarball)
      .replace(/(?<=-D) nx\b/, ` nx@${VERSIONS.nx}`);
    // The last word tells `run` that this may reach the registry.
    const { status, stdout } = run(root, ['sh', '-c', `{ ${line}; } 2>&1`, 'install']);
    // Prettier takes blanks off the ends of the page's lines.
    if (shown !== ELIDED) return stdout.replace(/ +$/gm, '');
    expect(status, stdout).toBe(0);
    return shown;
  };

  const page = readFileSync(PAGE, 'utf8').replace(
    /^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm,
    (_, command, shown) => `$ ${command}\n${outputOf(command, shown)}`,
  );

  await expect(page).toMatchFileSnapshot(PAGE);
  const [, inReadme] = /```console\n([^]*?)```/.exec(read(REPOSITORY, 'README.md'));
  expect(page).toContain(inReadme);
});
