export * from './invoice';
export { refund } from './refund';
