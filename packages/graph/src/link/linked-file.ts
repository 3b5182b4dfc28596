import {
  isDeclarationFile,
  type AssessedFile,
  type File,
  type FileKind,
  type Import,
  type Module,
  type Passage,
  type Use,
} from '@ctxgraph/model';
import { NOTHING } from '@ctxgraph/workspace';
import type { NameEdges } from '../compact/name-edges';
import type { ResolvedModule } from '../resolve/resolve-all';
import type { FileLinks } from './link-collector';

/** Works out the users, tests and risk of a file, given its place among the files. */
export type Assessor = {
  [Field in Exclude<keyof AssessedFile, keyof File>]: (id: number) => AssessedFile[Field];
};

/** What all files of one graph share. `reach` fills in the assessor once they are linked. */
export interface Shared {
  names: NameEdges;
  assessor: Assessor | undefined;
}

/** A file of the graph. What it takes by name, its users, tests and risk wait until someone asks. */
export class LinkedFile implements AssessedFile {
  readonly description: File['description'];
  readonly declarations: File['declarations'];
  readonly runnable: boolean;
  readonly globals: string[];
  readonly publicNames: string[];
  readonly mocks: File['mocks'];
  readonly hasTests: boolean;
  readonly missing: string[];
  readonly externals: string[];
  readonly aims: File['aims'];
  imports: File['imports'];
  loads: string[];
  suite: number | undefined = undefined;
  entry: File['entry'] = undefined;
  wrappers: string[] = NOTHING;
  readonly #id: number;
  readonly #shared: Shared;
  #uses: Use[] | undefined;

  constructor(
    id: number,
    shared: Shared,
    readonly path: string,
    readonly project: string | null,
    public kind: FileKind,
    public inert: boolean,
    readonly isGeneratorSource: boolean,
    module: ResolvedModule | undefined,
    links: FileLinks,
  ) {
    this.#id = id;
    this.#shared = shared;
    this.description = module?.description;
    this.declarations = module?.declarations ?? NOTHING;
    this.runnable = module !== undefined && isRunnable(path, module);
    this.globals = module?.globals ?? NOTHING;
    this.publicNames = module?.publicNames ?? NOTHING;
    this.mocks = module ? mocksOf(module) : NOTHING;
    this.hasTests = module?.hasInlineTests === true;
    this.imports = links.imports;
    this.loads = links.loads;
    this.missing = links.missing;
    this.externals = links.externals;
    this.aims = links.aims;
  }

  get uses(): Use[] {
    return (this.#uses ??= this.#shared.names.usesBy(this.#id));
  }

  get forwards(): Use[] {
    return this.#shared.names.forwardsBy(this.#id);
  }

  get passages(): Passage[] {
    return this.#shared.names.passagesBy(this.#id);
  }

  get users(): AssessedFile['users'] {
    return this.#assessor.users(this.#id);
  }

  get usedBy(): AssessedFile['usedBy'] {
    return this.#assessor.usedBy(this.#id);
  }

  get isExample(): AssessedFile['isExample'] {
    return this.#assessor.isExample(this.#id);
  }

  get tests(): AssessedFile['tests'] {
    return this.#assessor.tests(this.#id);
  }

  get untested(): AssessedFile['untested'] {
    return this.#assessor.untested(this.#id);
  }

  get risk(): AssessedFile['risk'] {
    return this.#assessor.risk(this.#id);
  }

  get #assessor(): Assessor {
    const { assessor } = this.#shared;
    if (!assessor) throw new Error(`${this.path} is not assessed yet.`);
    return assessor;
  }
}

function mocksOf({ imports, targets }: ResolvedModule): File['mocks'] {
  const isMock = ({ kind }: Import): boolean => kind === 'mock' || kind === 'automock';
  if (!imports.some(isMock)) return NOTHING;
  return imports.flatMap((statement, index) => {
    const target = targets[index];
    if (!isMock(statement) || target?.kind !== 'file') return [];
    const keepsReal = imports.some(
      (other) => other.keepsReal && other.specifier === statement.specifier,
    );
    return { file: target.path, keepsReal };
  });
}

function isRunnable(path: string, { declarations, hasEffects, problem }: Module): boolean {
  if (isDeclarationFile(path)) return false;
  return (
    hasEffects === true || problem !== undefined || declarations.some(({ kind }) => kind !== 'type')
  );
}
