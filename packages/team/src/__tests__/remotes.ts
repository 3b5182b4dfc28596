/** Bare repositories as remotes, and a stand-in for `gh`. */

import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { environment, folderWith, git, read } from '@ctxgraph/testing';

/** Gives a repository an `origin` that has its commits. */
export function withRemote(root: string): string {
  const remote = folderWith({});
  git(remote, 'init', '--quiet', '--bare', '--initial-branch=main');
  git(root, 'remote', 'add', 'origin', remote);
  git(root, 'push', '--quiet', '--set-upstream', 'origin', 'main');
  return remote;
}

/** It lists a pull request once one was created, and records each call. */
export function standInForGh(): { env: Record<string, string>; calls: () => string[] } {
  const folder = folderWith({
    calls: '',
    gh: '#!/bin/sh\nlog="$(dirname "$0")/calls"\necho "$1 $2 $3 $4" >> "$log"\nif grep -q create "$log"; then echo https://example.com/pull/1; fi\n',
  });
  chmodSync(join(folder, 'gh'), 0o755);
  return {
    env: { PATH: `${folder}:${String(environment().PATH)}` },
    calls: () => read(folder, 'calls').trim().split('\n'),
  };
}
