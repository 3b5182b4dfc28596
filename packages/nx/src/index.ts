export { wireNx } from './wire-nx';
