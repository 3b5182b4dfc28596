// Loaded into each measured Node process, to print its peak memory in kilobytes.
const { process } = globalThis;
process.on('exit', () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS}\n`));
