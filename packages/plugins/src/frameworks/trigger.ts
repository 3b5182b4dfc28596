import type { Convention } from '@ctxgraph/model';
import { entrances, SCRIPT } from '../shared/routes';

export const trigger: Convention = {
  name: 'Trigger.dev',
  configs: /^trigger\.config\.[cm]?[jt]s$/,
  read({ files, matching, settings }) {
    const folders = settings().strings('dirs') ?? ['**/trigger'];
    const code = matching(...folders.map((folder) => `${folder}/**/*.${SCRIPT}`));
    // Their helpers stand in the same folders.
    return {
      entrances: entrances(
        'Trigger.dev task',
        code.filter((file) => /\b(task|schemaTask)\(/.test(files.read(file))),
      ),
    };
  },
};
