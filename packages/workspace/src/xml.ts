import { parseXml as parse, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError } from './errors';

export interface Xml {
  /** Without a namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: Xml[];
  text: string;
}

/** @throws {InputError} with the file and line. */
export function parseXml(path: string, text: string): Xml {
  try {
    // Maven accepts HTML's entities, and MSBuild white space before the declaration.
    const { root } = parse(text.replace(/^(\s*)<\?xml[^>]*>/, '$1'), {
      ignoreUndefinedEntities: true,
    });
    if (!root) throw new InputError(`${path}:1: not valid XML (it has no element).`);
    return plain(root);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new InputError(
      `${path}:${error.line}: not valid XML (${error.message.replace(/ \(line [^]*/, '')}).`,
    );
  }
}

function plain(element: XmlElement): Xml {
  const children = element.children.filter((child) => child instanceof XmlElement).map(plain);
  return {
    name: element.name.replace(/.*:/, ''),
    attributes: element.attributes,
    children,
    text: children.length > 0 ? '' : element.text.trim(),
  };
}
