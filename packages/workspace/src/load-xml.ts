/** Most workspaces have no XML to read, and never load the parser. */
export function loadXml(): Promise<typeof import('./xml')> {
  return import('./xml');
}
