import { asObject, asStrings } from '@ctxgraph/workspace';
import { absolute, located } from '../evaluate/values';
import type { Convention } from './convention';
import { entrances } from './routes';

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
