/** The variables that each template gets, found with templates that print them. */

import { read, write } from '@ctxgraph/testing';
import { output } from '../workspace';
import { fieldsOf } from './fields';

const DOCUMENTS = {
  'AGENTS.md.ejs': 'packages/lib/AGENTS.md',
  'INDEX.md.ejs': 'packages/lib/INDEX.md',
  'root-AGENTS.md.ejs': 'AGENTS.md',
  'root-INDEX.md.ejs': 'INDEX.md',
};

export function templateVariables(root: string): string[] {
  for (const template of Object.keys(DOCUMENTS)) {
    const projects = template.startsWith('root-') ? 'projects' : '';
    const variables = `{ title, intro, rules, sections, project, code: code('x'), ${projects} }`;
    write(root, {
      [`tools/templates/${template}`]: `variables <%- JSON.stringify(${variables}) %>\n`,
    });
  }
  output(root, 'ctx', 'index');

  return Object.entries(DOCUMENTS).flatMap(([template, document]) => {
    const json = /^variables (.*)$/m.exec(read(root, document))?.[1];
    if (json === undefined) throw new Error(`${template} did not write ${document}.`);
    return fieldsOf(JSON.parse(json), `${template} `);
  });
}
