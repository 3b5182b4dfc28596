import type { Convention } from './convention';
import { entrances, SCRIPT } from './routes';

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
