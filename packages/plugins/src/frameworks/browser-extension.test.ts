import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('what a manifest names, also by its compiled name', async () => {
  expect(
    await entriesOf('a', 'src/back.ts src/inject.ts public/popup.html', {
      'public/manifest.json': {
        manifest_version: 3,
        background: { service_worker: 'back.js' },
        content_scripts: [{ js: ['/inject.js'] }],
        action: { default_popup: 'popup.html#home' },
      },
      'site/manifest.json': '{ "manifest_version": ',
    }),
  ).toEqual([
    'public/popup.html: extension page',
    'src/back.ts: extension worker',
    'src/inject.ts: content script',
  ]);
});

test('WXT and Plasmo go by file names', async () => {
  expect(await entriesOf('wxt', 'entrypoints/a/index.ts entrypoints/a/part.ts')).toEqual([
    'entrypoints/a/index.ts: WXT entry',
  ]);
  expect(await entriesOf('plasmo', 'src/popup.tsx src/part.tsx')).toEqual([
    'src/popup.tsx: Plasmo entry',
  ]);
});
