// Parses one file that might crash the parser, in a process that nobody will miss.
import { PARSE_RULES } from '../join/parse-rules';
import { parseFile } from './parse-file';

const [root = '', path = ''] = process.argv.slice(2);
process.stdout.write(JSON.stringify(parseFile(root, path, PARSE_RULES, 'isolated')));
