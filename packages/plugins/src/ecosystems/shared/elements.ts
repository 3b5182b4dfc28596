import { asString, type Xml } from '@ctxgraph/workspace';

/** The elements at a path of names. */
export function below(xml: Xml, ...names: string[]): Xml[] {
  return names.reduce(
    (found, name) =>
      found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [xml],
  );
}

export function textAt(xml: Xml, ...names: string[]): string | undefined {
  return asString(below(xml, ...names)[0]?.text);
}
