/** Most workspaces have no TOML, and never load the parser. */
export function loadToml(): Promise<typeof import('./toml')> {
  return import('./toml');
}
