import { importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('a template tag in a class, and a component in a template', async () => {
  const tree = {
    'package.json': { name: 'shop', devDependencies: { 'ember-source': '6' } },
    'app/components/box.gts':
      "import { open } from 'shop/utils/db';\nexport default class Box {\n  <template><Ui::PriceTag @a={{open}} /></template>\n}",
  };
  expect(
    await importedBy(
      'app/components/box.gts',
      'app/components/ui/price-tag.js app/utils/db.ts',
      tree,
    ),
  ).toBe('app/components/ui/price-tag.js app/utils/db.ts');
});
