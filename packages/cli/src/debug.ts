/** Shows what the command gets by without, such as a cache or a server, if `CTX_DEBUG` asks for it. */
export function debug(what: unknown): void {
  if (process.env.CTX_DEBUG) console.error(what);
}
