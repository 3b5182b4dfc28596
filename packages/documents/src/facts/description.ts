/** What a project is for, in one sentence that a person wrote. */

import type { Graph, Project } from '@ctxgraph/graph';
import { asString, groupBy, joinPath, nameOf, type Workspace } from '@ctxgraph/workspace';
import { isGeneratorText } from './generated-prose';
import { purposeIn, sentenceOfField } from './readme-purpose';

/** The whole text only stands where a description should be. */
const PLACEHOLDER =
  /^\W*((an? |the |my |your |some |no |short |brief |package |project |library |module |app |add |insert |put )*(description|package|project|library|module|app|placeholder|readme)( (goes )?here| of (the|your|my|this) \w+)?|n\/?a|none|wip|test|todo|tbd|fixme)\W*$|^\W*((todo|tbd|fixme) *(:|- )|lorem ipsum)/i;
/** A marker in capitals, or a template's variable that was never filled in. */
const UNFINISHED = /^[[(<]?(TODO|TBD|FIXME)\b|^(<%.*%>|\{\{.*\}\}|\$\{.*\})\W*$/;
/** A description that this many manifests share was copied along with the manifest. */
const COPIES = 3;
const READERS = { manifest: sentenceOfField, readme: purposeIn };

export function describe(
  { files }: Pick<Workspace, 'files'>,
  root: string,
  stated: string | undefined,
  packageName = '',
): string | undefined {
  const names = [nameOf(root), packageName];
  const sentenceIn = (text: string, source: keyof typeof READERS): string | undefined => {
    const purpose = JSON.stringify([source, ...names]);
    const known = files.memory.recall(purpose, text);
    if (known !== undefined) return asString(known);
    const sentence = READERS[source](text) ?? '';
    return asString(
      files.memory.keep(purpose, text, isPlaceholder(sentence, names) ? '' : sentence),
    );
  };
  const sentence = stated === undefined ? undefined : sentenceIn(stated, 'manifest');
  if (sentence !== undefined) return sentence;
  const name = files.namesIn(root).find((candidate) => /^readme\.(md|markdown)$/i.test(candidate));
  const path = files.real(joinPath(root, name ?? 'README.md'));
  return path === undefined ? undefined : sentenceIn(files.read(path), 'readme');
}

/** Describes the projects of a graph. A copied description holds only for the projects that it names. */
export function projectDescriber({
  workspace,
  projects,
}: Graph): (project: Project) => string | undefined {
  const copies = groupBy(
    [
      asString(workspace.manifest?.json.description),
      ...[...projects.values()].flatMap(({ root, description }) =>
        root === '.' ? [] : [description],
      ),
    ],
    (description) => description,
  );
  const productWords = wordsOf(workspace.manifest?.name ?? '');
  return ({ root, description, manifest, parts }) => {
    const packageName = manifest?.name ?? parts[0]?.name;
    const isCopied = root !== '.' && (copies.get(description)?.length ?? 0) >= COPIES;
    const isNamed = (): boolean =>
      wordsOf(nameOf(packageName ?? root)).some(
        (word) => !productWords.includes(word) && wordsOf(description ?? '').includes(word),
      );
    const stated = isCopied && !isNamed() ? undefined : description;
    return describe(workspace, root, stated, packageName);
  };
}

/** In lower case and without a plural's `s`. */
function wordsOf(text: string): string[] {
  return (text.toLowerCase().match(/[\p{L}\p{N}]{2,}/gu) ?? []).map((word) =>
    word.replace(/s$/, ''),
  );
}

function isPlaceholder(sentence: string, names: string[]): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const isName = names
    .flatMap((name) => [name, nameOf(name)])
    .some((name) => letters(name) === letters(sentence));
  // `\W` takes the letters of other scripts too, as in "通用 library".
  const isLatin = !/(?![a-z])\p{L}/iu.test(sentence);
  return (
    isName ||
    (isLatin && PLACEHOLDER.test(sentence)) ||
    UNFINISHED.test(sentence) ||
    isGeneratorText(sentence)
  );
}
