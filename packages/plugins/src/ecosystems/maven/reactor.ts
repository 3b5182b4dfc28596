/** The POMs of each Maven build, their parents, and the profiles that bring them in. */

import type { Manifests } from '@ctxgraph/model';
import {
  closure,
  firstOf,
  folderOf,
  groupBy,
  isInside,
  joinPath,
  loadXml,
  type Xml,
} from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';
import { below, textAt } from '../shared/elements';

export interface Pom {
  path: string;
  xml: Xml;
  /** The folder of the POM at which its build starts. */
  home: string;
  /** The profiles without which that build lacks it. */
  profiles: string[];
}

export async function pomsOf({ all, own, read }: Manifests): Promise<Pom[]> {
  const { parseXml } = await loadXml();
  const poms = new Map<string, Pom>();
  const add = (path: string, home: string, profiles: string[]): void => {
    const known = poms.get(path);
    // A module that is listed twice needs only the fewer profiles.
    if (known && (known.home !== home || known.profiles.length <= profiles.length)) return;
    const xml = read(path, parseXml);
    if (!xml) return;
    poms.set(path, { path, xml, home, profiles });
    for (const holder of holdersIn(xml))
      for (const { text } of modulesIn(holder))
        add(
          pomAt(path, text),
          home,
          holder === xml || isDefault(holder) ? profiles : [...profiles, idOf(holder)],
        );
    if (findsSubprojects(xml))
      for (const other of all)
        if (other !== path && folderOf(folderOf(other)) === folderOf(path))
          add(other, home, profiles);
  };
  // A POM below a build that does not list it is a sample or a leftover.
  const isLeftOut = (path: string): boolean =>
    [...poms.values()].some(
      (pom) => isInside(folderOf(pom.path), path) && modulesIn(pom.xml).length > 0,
    );
  for (const path of own) if (!isLeftOut(path)) add(path, folderOf(path), []);
  return [...poms.values()];
}

/** Each POM, and then its parents in the repository. */
export function lineagesOf(all: Pom[]): Map<Pom, Pom[]> {
  const byArtifact = groupBy(all, ({ xml }) => textAt(xml, 'artifactId'));
  const byPath = new Map(all.map((pom) => [pom.path, pom]));
  // Maven 4 takes a parent without coordinates from its path.
  const inferred = ({ path, xml }: Pom): Pom[] =>
    below(xml, 'parent')
      .filter((parent) => !textAt(parent, 'artifactId') || !textAt(parent, 'groupId'))
      .flatMap((parent) => byPath.get(pomAt(path, textAt(parent, 'relativePath') ?? '..')) ?? []);
  const parentsOf = (pom: Pom): Pom[] =>
    [
      ...inferred(pom),
      ...(byArtifact.get(textAt(pom.xml, 'parent', 'artifactId') ?? '') ?? []).filter(
        (other) =>
          inherited([...closure([other], inferred)], 'groupId') ===
          textAt(pom.xml, 'parent', 'groupId'),
      ),
    ].slice(0, 1);
  return new Map(all.map((pom) => [pom, [...closure([pom], parentsOf)]]));
}

/** A coordinate of the first POM of a lineage. */
export function inherited(lineage: Pom[], key: string): string | undefined {
  return firstOf(lineage, ({ xml }) => textAt(xml, key) ?? textAt(xml, 'parent', key));
}

/** Naming a profile turns off the default profiles of each POM that has it, so those are named too. */
export function withDefaultProfiles(build: Pom[], named: string[]): string[] {
  return [
    ...closure(named, (id) =>
      build
        .map(({ xml }) => below(xml, 'profiles', 'profile'))
        .filter((profiles) => profiles.some((profile) => idOf(profile) === id))
        .flatMap((profiles) => profiles.filter(isDefault).map(idOf)),
    ),
  ];
}

/** The project, and each of its profiles. */
export function holdersIn(xml: Xml): Xml[] {
  return [xml, ...below(xml, 'profiles', 'profile')];
}

export function isDefault(profile: Xml): boolean {
  return textAt(profile, 'activation', 'activeByDefault') === 'true';
}

function idOf(profile: Xml): string {
  return textAt(profile, 'id') ?? 'default';
}

function modulesIn(holder: Xml): Xml[] {
  return [...below(holder, 'modules', 'module'), ...below(holder, 'subprojects', 'subproject')];
}

/** From model 4.1.0 on, an aggregate that lists nothing takes each folder in it that has a POM. */
function findsSubprojects(xml: Xml): boolean {
  const model = textAt(xml, 'modelVersion') ?? xml.attributes.xmlns ?? '';
  return (
    /(^|\/)4\.[1-9]/.test(model) &&
    textAt(xml, 'packaging') === 'pom' &&
    !holdersIn(xml).some(({ children }) =>
      children.some(({ name }) => /^(modules|subprojects)$/.test(name)),
    )
  );
}

function pomAt(from: string, given: string): string {
  const place = pathFrom(folderOf(from), given);
  return place.endsWith('.xml') ? place : joinPath(place, 'pom.xml');
}
