import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const ROUTER = "import { Router } from 'express'; const router = Router();";
const ORDERS = `${ROUTER} router.get('/', list); router.get('/:id', one); export default router;`;

async function routesWith(tree) {
  return fileOf(await graphOf({ 'src/orders.ts': ORDERS, ...tree }), 'src/orders.ts').entry.routes;
}

test.each([
  ["import orders from './orders'; router.use('/orders', auth, orders);"],
  ["router.use('/orders', require('./orders'));"],
  ["const orders = require('./orders'); router.use('/orders', orders);"],
  ["import { orders } from './all'; router.use('/orders', orders.routes());"],
  ["import * as all from './all'; router.route('/orders', all.orders);"],
  ["import orders from './orders'; router.register(orders, { prefix: '/orders' });"],
])('%s gives the prefix', async (mount) => {
  const tree = {
    'src/all.ts': "export { default as orders } from './orders';",
    'src/app.ts': `${ROUTER} ${mount}`,
  };
  expect(await routesWith(tree)).toEqual(['/orders', '/orders/:id']);
});

test('prefixes add up along a chain, and a circle ends', async () => {
  const tree = {
    'src/v1.ts': `${ROUTER} import orders from './orders'; router.use('/orders', orders); export default router;`,
    'src/app.ts': `${ROUTER} import v1 from './v1'; router.use('/shop', v1); export default router;`,
  };
  expect(await routesWith(tree)).toEqual(['/shop/orders', '/shop/orders/:id']);
  const circle = `${tree['src/v1.ts']} import app from './app'; router.use('/again', app);`;
  expect(await routesWith({ ...tree, 'src/v1.ts': circle })).toHaveLength(2);
});

test('the root of a router that only a test mounts is no known address', async () => {
  const mount = `${ROUTER} import orders from './orders'; router.use('/x', orders); it('a', () => {});`;
  expect(await routesWith({ 'src/a.test.ts': mount })).toEqual(['/:id']);
});
