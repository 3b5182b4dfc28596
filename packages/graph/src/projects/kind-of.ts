import { kindByPath, type FileKind } from '@ctxgraph/model';
import { isOtherManifest } from '../join/plugins';

/** A file's kind by its path within its project, where the manifests of all ecosystems are configs. */
export function kindOf(path: string, declaresTests: boolean): FileKind {
  const kind = kindByPath(path, declaresTests);
  return kind === 'asset' && isOtherManifest(path) ? 'config' : kind;
}
