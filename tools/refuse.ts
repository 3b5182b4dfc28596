/** Ends a tool that was started wrongly. */
export function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}
