export { unwireNx } from './unwire-nx';
export { wireNx } from './wire-nx';
