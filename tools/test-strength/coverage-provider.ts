/** Vitest's V8 provider, from `.tools`. Under its own name, Vitest would seek it beside itself. */

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CoverageProviderModule } from 'vitest/node';
import { TOOLS } from './heavy-tools.js';

const path = join(TOOLS, 'node_modules/@vitest/coverage-v8/dist/index.js');
const { default: v8 } = (await import(pathToFileURL(path).href)) as {
  default: CoverageProviderModule;
};

export default {
  ...v8,
  async getProvider() {
    const provider = await v8.getProvider();
    const resolveOptions = provider.resolveOptions.bind(provider);
    // Workers load the provider that these options name.
    provider.resolveOptions = () => ({ ...resolveOptions(), provider: 'custom' });
    return provider;
  },
} satisfies CoverageProviderModule;
