/** Most runs read no YAML, and the parser is large. */
export function loadYaml(): Promise<typeof import('./yaml')> {
  return import('./yaml');
}
