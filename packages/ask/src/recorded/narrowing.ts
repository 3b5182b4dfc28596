/** Selects by a record. It leaves a test out only where the record proves it unaffected. */

import { capped, count } from '@ctxgraph/documents';
import {
  isTypeTest,
  ownerOf,
  runnerNamed,
  withDependents,
  type File,
  type Graph,
} from '@ctxgraph/graph';
import { at, once } from '@ctxgraph/workspace';
import { Reach } from '../targets/reach';
import type { Target } from '../targets/targets';
import type { ByRecord } from '../tests/by-record';
import type { Found } from '../tests/tests-for';
import type { EditedFunctions, Edits } from './edits';
import { digestOfInput, type Present } from './present';
import { ranCode, ranFirst } from './ran-first';
import {
  functionsRun,
  ofPresentTests,
  tracesOn,
  usesWhole,
  type Input,
  type Entry,
  type Footprint,
  type TestRecord,
  type Trace,
} from './test-record';

const SHOWN = 5;

export class Narrowing implements ByRecord {
  readonly #record: TestRecord;
  readonly #byImports = new Set<string>();
  readonly #reach = once(() => new Reach(this.graph));

  constructor(
    private readonly graph: Graph,
    record: TestRecord,
    private readonly present: Present,
    private readonly edits: Edits,
  ) {
    this.#record = ofPresentTests(record, graph);
  }

  revise(target: Target, found: Found): Found {
    const edited = this.edits.functionsOf(target);
    const isByFunction = edited?.isAll === true;
    const importers = once(
      () =>
        new Set(
          this.#reach()
            .from(target, 'wide')
            .map(({ path }) => path),
        ),
    );
    const isAffected = (test: string, footprint: Entry): boolean => {
      if (target.paths.some((path) => usesWhole(footprint, path))) return true;
      if (target.paths.every((path) => tracesOn(footprint, path).length === 0)) return false;
      if (!isByFunction || ranCode(footprint, target.paths, edited)) return true;
      // The graph decides for a test that is out of date, unless no import explains how the test loaded the file.
      return !this.#isCurrent(footprint) && !importers().has(test);
    };
    const shown = new Set(
      [...this.#record].flatMap(([test, footprint]) => (isAffected(test, footprint) ? test : [])),
    );
    const sparable = new Set(isByFunction ? found.byImportsAlone : []);
    const kept = found.tests.filter(
      (test) =>
        shown.has(test) || !sparable.has(test) || !this.#isProvenApart(test, at(target.paths, 0)),
    );
    for (const test of found.tests) this.#byImports.add(test);
    const tests = [...new Set([...kept, ...shown])];
    const own = found.own.filter((test) => tests.includes(test));
    const spared = found.tests.filter((test) => !tests.includes(test));
    return ranFirst(this.#record, target, { ...found, tests, own, spared }, edited);
  }

  notesOn(target: Target, tests: string[], mayCover: string[]): string[] {
    const edited = this.edits.functionsOf(target);
    const [path = ''] = target.paths;
    if (!edited || this.graph.files.get(path)?.kind !== 'source') return [];
    const unrun = this.#unrun(path, edited);
    if (unrun.length === 0) return [];
    const named = `${capped(unrun, SHOWN)} in ${path}`;
    // A test that is not recorded may get there in a way that the graph lacks, as through a child process.
    const owner = ownerOf(this.graph, path);
    const near = new Set<string | null>(
      (owner ? withDependents(this.graph, [owner]) : []).map(({ name }) => name),
    );
    const unrecorded = this.#unrecorded().filter(
      ({ project }) => !owner || project === null || near.has(project),
    );
    const unproven = [
      ...new Set([...tests, ...mayCover, ...unrecorded.map((test) => test.path)]),
    ].filter((test) => !this.#isProvenApart(test, path));
    return [
      unproven.length === 0
        ? `No test runs ${named}.`
        : `No test in the record runs ${named}. It cannot tell for ${count(unproven.length, 'test file')}: ${capped(unproven, 3)}.`,
    ];
  }

  summary(selected: string[]): string[] {
    const chosen = new Set(selected);
    const spared = [...this.#byImports].filter((test) => !chosen.has(test)).length;
    const added = [...chosen].filter((test) => !this.#byImports.has(test)).length;
    const whole = [...this.#record.values()].filter(({ isWhole }) => isWhole);
    const outOfDate = whole.filter((entry) => !this.#wasCurrent(entry)).length;
    const unrecorded = this.#unrecorded().map(({ path }) => path);
    return [
      [
        `The record spared ${spared} of the ${count(this.#byImports.size, 'test file')} that the graph selects`,
        added > 0 ? `, and added ${added}` : '',
        `. It is out of date for ${outOfDate} of its ${count(whole.length, 'test file')}.`,
        unrecorded.length > 0 ? ` Not recorded: ${capped(unrecorded, 2)}.` : '',
      ].join(''),
    ];
  }

  #unrecorded(): File[] {
    return [...this.graph.files.values()].filter(
      ({ suite, path }) =>
        suite !== undefined && !isTypeTest(path) && !this.#record.get(path)?.isWhole,
    );
  }

  /** The edited functions that no recorded test ran, without those inside another of them. */
  #unrun(path: string, { functions }: EditedFunctions): string[] {
    const footprints = [...this.#record.values()];
    if (footprints.some((footprint) => usesWhole(footprint, path))) return [];
    const ran = new Set(footprints.flatMap((footprint) => functionsRun(footprint, path)));
    const unrun = functions.filter(({ id }) => !ran.has(id));
    return unrun
      .filter(({ within }) => !unrun.some(({ id }) => within.includes(id)))
      .map(({ label, line }) => `${label} (line ${line})`);
  }

  /** Whether a test runs today what its record says, and nothing of a file where the recorder does not see it. */
  #isProvenApart(test: string, path: string): boolean {
    const footprint = this.#record.get(test);
    const suite = this.graph.suites[this.graph.files.get(test)?.suite ?? -1];
    if (!footprint || suite?.runner === undefined || !this.#isCurrent(footprint)) return false;
    const unseen = runnerNamed(suite.runner).recording?.unseenKeys;
    if (suite.unread?.keys.some((key) => unseen?.test(key))) return false;
    if (footprint.inputs.some((input) => input.path === path)) return false;
    // A test of an application may call a server that something else has started.
    const mayDrive = this.graph.files
      .get(path)
      ?.tests.suites.some((id) => this.graph.suites[id] === suite);
    const starts = (mayDrive ? (suite.drives?.runs ?? []) : [])
      .filter(({ tests }) => tests.includes(test))
      .flatMap((run) => run.starts)
      .filter((start) => this.graph.files.get(start)?.kind === 'source');
    const loaded = new Set(footprint.traces.map(({ version }) => version.path));
    return starts.length === 0 || starts.some((start) => loaded.has(start));
  }

  #isCurrent({ traces, inputs, isWhole }: Entry): boolean {
    return (
      isWhole &&
      inputs.every((input) => this.present.holdsInput(input)) &&
      traces.every((trace) => this.present.holdsTrace(trace))
    );
  }

  /** Whether it is current but for the change that is asked about. */
  #wasCurrent({ traces, inputs }: Footprint): boolean {
    const heldInput = ({ path, digest }: Input): boolean =>
      digestOfInput(path, this.edits.textBefore(path) ?? '\0') === digest;
    const heldTrace = (trace: Trace): boolean =>
      this.present.isIn(trace, this.edits.textBefore(trace.version.path));
    return (
      inputs.every((input) => this.present.holdsInput(input) || heldInput(input)) &&
      traces.every((trace) => this.present.holdsTrace(trace) || heldTrace(trace))
    );
  }
}
