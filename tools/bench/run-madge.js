// madge as a process of its own, on the files listed in a JSON file. Plain JavaScript, so that no
// TypeScript loader is on its clock.
import { readFileSync } from 'node:fs';
import process from 'node:process';
import madge from 'madge';

const paths = JSON.parse(readFileSync(process.argv[2], 'utf8'));
await madge(paths, { fileExtensions: ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs'] });
