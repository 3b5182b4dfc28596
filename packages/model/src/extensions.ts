const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /\.(vue|svelte|astro|mdx|g[jt]s)$/;

export function isParsed(path: string): boolean {
  return isCode(path) || isStylesheet(path) || isPage(path) || isGraphql(path);
}

export function isCode(path: string): boolean {
  return SCRIPT.test(path) || COMPONENT.test(path);
}

export function isStylesheet(path: string): boolean {
  return /\.(s[ac]ss|css|less)$/.test(path);
}

export function isPage(path: string): boolean {
  return path.endsWith('.html');
}

export function isGraphql(path: string): boolean {
  return /\.(graphql|gql)$/.test(path);
}

/** A file whose scripts sit inside markup. */
export function isComponent(path: string): boolean {
  return COMPONENT.test(path);
}

export function isDeclarationFile(path: string): boolean {
  return /\.d\.([cm]?ts|\w+\.ts)$/.test(path);
}

export function isJavaScript(path: string): boolean {
  return /\.([cm]?js|jsx)$/.test(path);
}

/** A path as an import would spell it, which is all that is left to match once its file is gone. */
export function withoutScriptEnding(path: string): string {
  return path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
}
