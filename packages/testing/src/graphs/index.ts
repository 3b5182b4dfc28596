/** For the tests of the graph and of the plugins. Apart from the rest, so that other tests load no graph. */

export * from './graphs';
export * from './parts';
