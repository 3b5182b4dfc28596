import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('the handlers of a Serverless config', async () => {
  expect(
    await entriesOf('a', 'src/mail.ts src/text.ts', {
      'serverless.yml': 'functions:\n  mail:\n    handler: src/mail.send\n    role: !Ref Role\n',
    }),
  ).toEqual(['src/mail.ts: serverless function']);
});

test('the functions in the folder of a host, and not their helpers', async () => {
  expect(
    await entriesOf(
      'wrangler',
      'api/db.ts functions/db.ts netlify/functions/a/a.ts netlify/functions/a/b.ts',
      {
        'vercel.json': {},
        'netlify.toml': '',
        'api/books/[id].ts': 'export function GET() {}',
        'api/_auth.ts': 'export default () => {};',
        'functions/books.ts': 'export const onRequestGet = () => {};',
      },
    ),
  ).toEqual([
    'api/books/[id].ts: Vercel function /api/books/[id]',
    'functions/books.ts: Cloudflare Pages function /books',
    'netlify/functions/a/a.ts: Netlify function',
  ]);
});
