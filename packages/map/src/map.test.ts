import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { commitAll, ctx, CTX, monorepo, read, repositoryWith, run, write } from '@ctxgraph/testing';
import { expect, onTestFinished, test } from 'vitest';

const BROWSER = [
  process.env.CHROMIUM,
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
].find((path) => path && existsSync(path));
const HOSTILE = 'packages/lib/src/<img src=x onerror=alert(1)>#&.ts';

function changedWorkspace() {
  const root = repositoryWith(
    monorepo(
      { lib: {}, app: { dependencies: { lib: '*' } } },
      {
        'packages/lib/src/index.ts': "export * from './tax';\n",
        'packages/lib/src/tax.ts':
          '/** Closes a </script> tag early. */\n\nexport function tax(a: number) { return a; }\n',
        [HOSTILE]: 'export const odd = 1;\n',
        'packages/app/src/cart.ts':
          "import { tax } from 'lib';\nexport const total = () => tax(1);\n",
        'packages/app/src/page.ts': "import { total } from './cart';\ntotal();\n",
        'packages/app/src/cart.test.ts': "import { total } from './cart';\ntotal();\n",
        'docs/adr/0001-cents.md': '---\napplies-to: lib\n---\n# Use cents\n',
      },
    ),
  );
  commitAll(root);
  write(root, {
    'packages/lib/src/tax.ts': read(root, 'packages/lib/src/tax.ts').replace(
      'a: number',
      'a: number, b: string',
    ),
  });
  return root;
}

test('the page holds the change, and no name can end its data', () => {
  const root = changedWorkspace();
  const { stdout, stderr } = run(root, ['node', CTX, 'graph', '--open', '--base', 'HEAD'], {
    env: { BROWSER: 'no-such-browser' },
  });
  expect(stdout).toMatch(/\.ctx.map\.html\n$/);
  expect(stderr).toContain('no-such-browser could not be started');
  const { change, texts } = JSON.parse(
    /id="data">(.*?)<\/script>/.exec(read(root, '.ctx/map.html'))[1],
  );
  expect(texts).toContain('Closes a </script> tag early.');
  expect(change).toMatchObject({
    edited: ['packages/lib/src/tax.ts'],
    broken: [{ what: 'tax was changed', importers: ['packages/app/src/cart.ts'] }],
  });
  expect(ctx(root, 'graph', '--base', 'HEAD').stderr).toContain('--base needs --format html');
});

test.skipIf(!BROWSER)(
  'it works by keyboard, keeps its place in the address, and loads nothing',
  async () => {
    const root = changedWorkspace();
    write(root, { 'map.html': ctx(root, 'graph', '--format', 'html', '--base', 'HEAD').stdout });
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath: BROWSER });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const events = [];
    for (const name of ['pageerror', 'console', 'dialog'])
      page.on(name, (event) => events.push(event));
    page.on('request', (request) => request.isNavigationRequest() || events.push(request.url()));
    const shown = (selector) =>
      expect.poll(async () => (await page.locator(selector).allTextContents()).join('|'), {
        timeout: 10_000,
      });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };

    await page.goto(pathToFileURL(`${root}/map.html`).href);
    await shown('h2').toBe(
      'Edited since HEAD: 1|Exports that broke: 1|Files reached: 4|Projects reached: 2',
    );
    await shown('.box').toMatch(/^(?=.*▲ lib)(?=.*◆ app)(?!.*tax)/);

    await press('/', 't', 'a', 'x', 'Enter');
    await shown('.details').toMatch(
      /tag early.*Risk: .*a test reaches it.*tests in app reach it.*Use cents/,
    );
    await page.locator('.users button').focus();
    await press('Enter');
    await shown('.users h2').toBe('tax.ts is used by 1 file|cart.ts is used by 2 files');
    await press('Enter');
    await shown('.details h2').toBe('page.ts');
    await page.reload();
    await shown('.details h2').toBe('page.ts');
    await page.goBack();
    await shown('.details h2').toBe('tax.ts');

    await page.locator('.treemap [aria-current]').focus();
    await press('ArrowRight', 'Enter');
    await shown('.details h2').not.toBe('tax.ts');
    await press('Backspace');
    await shown('.trail [aria-current=true]').toBe('lib');

    await press('/', 'i', 'm', 'g', 'Enter');
    await shown('.details .quiet').toContain(HOSTILE);
    expect(events).toEqual([]);
  },
);
