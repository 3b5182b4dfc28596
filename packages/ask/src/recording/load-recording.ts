/** Source maps and the parser, which only a run that records needs. */
export function loadRecording(): Promise<typeof import('./record-tests')> {
  return import('./record-tests');
}
