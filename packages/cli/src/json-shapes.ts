/** The JSON that commands print and the API returns. Every field is a promise: add, never change. */

export interface GraphJson {
  version: 1;
  projects: ProjectJson[];
  files: FileJson[];
  unresolved: {
    file: string;
    specifier: string;
    reason: 'missing' | 'generated' | 'computed' | 'no-source';
  }[];
  /** Groups of projects that import each other at run time. */
  cycles: string[][];
}

type RiskJson = 'low' | 'medium' | 'high' | 'unknown';

export interface ProjectJson {
  name: string;
  root: string;
  dependencies: string[];
  dependents: string[];
  /** For each dependency, what it is needed for. */
  dependencyKinds: Record<string, 'runtime' | 'types' | 'tests' | 'config' | 'declared'>;
  risk: RiskJson;
  reasons: string[];
  tags: string[];
  /** Of its source, in lower case, such as `typescript` or `rust`. */
  languages: string[];
  published: boolean;
  excluded: boolean;
}

export interface FileJson {
  path: string;
  /** `null` outside every project. */
  project: string | null;
  kind: 'source' | 'test' | 'support' | 'config' | 'asset';
  risk: RiskJson;
  reasons: string[];
  /** What loads it other than an import, such as `Next.js route /api/pay`. */
  entry: string | null;
  imports: string[];
  uses: { file: string; symbol: string; typeOnly: boolean }[];
}
