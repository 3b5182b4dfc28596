/** A command line for a POSIX shell in which every argument stays one piece of data. */
export function shellLine(args: string[]): string {
  return args.map(quoted).join(' ');
}

function quoted(arg: string): string {
  if (/^[\w@%+=:,./-]+$/.test(arg)) return arg;
  // A line break is spelled out, so that the command stays on one line and can still be pasted.
  if (arg.includes('\n') && !arg.endsWith('\n'))
    return `"$(printf %b ${quoted(arg.replaceAll('\\', '\\\\').replaceAll('\n', '\\n'))})"`;
  return `'${arg.replaceAll("'", `'\\''`)}'`;
}

/** A path that no program takes for an option. */
export function pathArgument(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}

/** Whether one command can take all these paths, with room left for the runner's own arguments. */
export function fitsCommandLine(paths: string[], platform = process.platform): boolean {
  if (platform !== 'win32') return paths.join(' ').length <= 24_000;
  // Package managers start through `cmd.exe`, which takes 8,191 characters. Each path is quoted for
  // it, and a special character is escaped there and again for the `.cmd` file.
  const escaped = paths.map((path) => `"${path}"`.replace(/[^\w./-]/g, '^^^$&'));
  return escaped.join(' ').length <= 7000;
}
