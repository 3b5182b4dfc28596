/** Only a server that is asked by a hook needs it. */
export function loadHeldListing(): Promise<typeof import('./held-listing')> {
  return import('./held-listing');
}
