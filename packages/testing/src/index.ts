export * from './processes';
export * from './workspaces';
