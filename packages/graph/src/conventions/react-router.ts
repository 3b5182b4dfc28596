import type { Convention } from './convention';

export const reactRouter: Convention = { virtual: /(^|\/)\+types\// };
