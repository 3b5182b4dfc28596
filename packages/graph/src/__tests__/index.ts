/** For the tests of the plugins, which show what they do through the graph. */

export * from './graphs';
export * from './parts';
