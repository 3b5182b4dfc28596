import { absolute, located, type Convention } from '@ctxgraph/model';
import { asObject, asStrings } from '@ctxgraph/workspace';
import { entrances } from '../shared/routes';

export const vscodeExtension: Convention = {
  name: 'VS Code',
  isUniversal: true,
  read({ folder, manifest, locate }) {
    if (!manifest || asObject(manifest.json.engines).vscode === undefined) return {};
    const mains = [manifest.json.main, manifest.json.browser].flatMap(asStrings);
    return {
      entrances: entrances(
        'VS Code extension',
        locate(
          mains.map((path) => absolute(located(folder, path))),
          folder,
        ),
      ),
    };
  },
};
