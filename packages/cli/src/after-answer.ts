import { debug } from './debug';

/** By then a server has sent the answer that needed the work, and the hook has taken it. */
const SERVER_DELAY_MS = 100;

let pending: NodeJS.Timeout | undefined;

/**
 * Puts off storing a graph until the answer is given. A newer graph takes its place.
 * @param isServer a server may end without it, since whoever needs the graph next can build it.
 */
export function afterAnswer(store: () => void, isServer: boolean): void {
  clearTimeout(pending);
  pending = setTimeout(
    () => {
      try {
        store();
      } catch (error) {
        debug(error);
      }
    },
    isServer ? SERVER_DELAY_MS : 0,
  );
  if (isServer) pending.unref();
}
