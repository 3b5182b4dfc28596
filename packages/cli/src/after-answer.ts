import { debug } from './debug';

/** Storing would hold up the hook of a further edit, and an agent's edits come in bursts. */
const SERVER_IDLE_MS = 3000;

let pending: NodeJS.Timeout | undefined;

/**
 * Puts off storing a graph until the answer is given. A newer graph takes its place.
 * @param isServer a server may end without it, since whoever needs the graph next can build it.
 */
export function afterAnswer(store: () => void, isServer: boolean): void {
  clearTimeout(pending);
  pending = setTimeout(
    () => {
      pending = undefined;
      try {
        store();
      } catch (error) {
        debug(error);
      }
    },
    isServer ? SERVER_IDLE_MS : 0,
  );
  if (isServer) pending.unref();
}

/** A server that is asked again is not idle yet. */
export function postponeStoring(): void {
  pending?.refresh();
}
