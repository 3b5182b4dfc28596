import type { Convention } from './convention';

export const reactRouter: Convention = {
  name: 'React Router',
  virtual: /(^|\/)\+types\//,
};
