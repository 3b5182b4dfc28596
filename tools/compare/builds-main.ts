import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CTX } from '../product';
import { compareBuilds } from './builds';

const SHOWN = 5;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'string', default: '12' }, with: { type: 'string', default: CTX } },
});
const [other, ...checkouts] = positionals.map((path) => resolve(path));
if (other === undefined || checkouts.length === 0 || !/^[1-9]\d*$/.test(values.files)) {
  console.error(
    'Usage: npm run compare:builds -- <ctx.js of another build> <checkout>… [--files 12] [--with <ctx.js>]',
  );
  process.exit(2);
}

for (const checkout of checkouts) {
  const { outputs, differences } = await compareBuilds(
    [other, resolve(values.with)],
    checkout,
    Number(values.files),
  );
  console.log(`${checkout}: ${differences.length} of ${outputs} outputs differ.`);
  for (const difference of differences.slice(0, SHOWN)) console.log(difference);
  if (differences.length > 0) process.exitCode = 1;
}
