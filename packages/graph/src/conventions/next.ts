import type { Convention } from './convention';

export const next: Convention = { name: 'Next.js', packages: ['next'], port: 3000 };
