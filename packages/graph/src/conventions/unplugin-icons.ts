import type { Convention } from './convention';

export const unpluginIcons: Convention = { virtual: /^~icons\// };
