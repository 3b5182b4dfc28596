import type { Change } from '@ctxgraph/documents';
import { decodeText } from '@ctxgraph/workspace';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

/** A unified diff from the file as it is to the file as it should be. */
export function diffOf({ path, before, after }: Change): string {
  return createTwoFilesPatch(
    before ? `a/${path}` : '/dev/null',
    after ? `b/${path}` : '/dev/null',
    before ? decodeText(before) : '',
    after ? decodeText(after) : '',
    undefined,
    undefined,
    { context: 1, headerOptions: FILE_HEADERS_ONLY },
  );
}
