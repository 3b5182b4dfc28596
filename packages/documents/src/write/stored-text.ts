import { contentAt, decodeText, type Workspace } from '@ctxgraph/workspace';

/** A document as it stands, or nothing. Unlike `files.read`, this ties no cache to a file that we write. */
export function storedText({ root, files }: Workspace, path: string): string {
  const real = files.real(path);
  const content = real === undefined ? undefined : contentAt(`${root}/${real}`, 'EACCES');
  return content ? decodeText(content) : '';
}
