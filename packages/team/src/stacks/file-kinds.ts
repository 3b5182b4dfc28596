/** What a path within a stack is, by its name alone. */

import { isPlainPath, isTemporary, nameOf } from '@ctxgraph/workspace';

/** These would steer git, or make Nx run plugins on the stack. */
const STEERING = /(^|\/)(\.git(ignore|attributes|modules)|\.nxignore|project\.json)$/i;
const SYSTEM_FILE =
  /^(\.DS_Store|\._.*|\.directory|\.localized|(eh)?thumbs(_vista)?\.db|desktop\.ini|\.nfs[\da-f]{8,}|\.fuse_hidden\w+|Icon\r)$|:Zone\.Identifier$/i;
const EDITOR_FILE =
  /~$|^#.*#$|^\.#|^~\$|^\.~lock\.|^\..*\.sw[a-p]$|\.(sw[op]|kate-swp|crswap|bak|orig|rej|tmp)$|___jb_\w+___$/i;
const TOOL_FOLDER = /(^|\/)(node_modules|__pycache__|__MACOSX|\.git|\.idea)(\/|$)/;

/** Whether a path reaches the documents or an agent. */
export function hasRole(path: string): boolean {
  return /^(skills|rules|workflows)\/|(^|\/)agents-md\/|\.agents\.md$/.test(path);
}

/** Whether a sync copies a regular file of this name. */
export function isCopied(path: string): boolean {
  return isPlainPath(path) && !STEERING.test(path) && !isSystemFile(path);
}

/** A file that the system or ctx rewrites at will. It is no part of a stack, even where one commits it. */
export function isSystemFile(path: string): boolean {
  return SYSTEM_FILE.test(nameOf(path)) || isTemporary(path);
}

/** What the system, an editor or a tool leaves behind. Such a file is nobody's edit. */
export function isStray(path: string): boolean {
  return isSystemFile(path) || EDITOR_FILE.test(nameOf(path)) || isInToolFolder(path);
}

export function isInToolFolder(path: string): boolean {
  return TOOL_FOLDER.test(path);
}
