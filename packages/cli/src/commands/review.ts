import { existsSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import {
  askPeer,
  checkInstalled,
  peerNamed,
  PEERS,
  requestText,
  ROLES,
  type PeerRun,
  type ReviewRequest,
} from '@ctxgraph/agents';
import { InputError, isTrusted, shellLine, temporaryFolder } from '@ctxgraph/workspace';
import { Argument, InvalidArgumentError, Option } from 'commander';
import { BASE, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import { complain, say } from '../terminal';

interface Options extends Asking {
  with: string[];
  role: ReviewRequest['role'];
  budget: number;
  model?: string;
  file?: string[];
  timeout: number;
  dryRun?: boolean;
}

const listed = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(',').map((name) => name.trim()),
];

export default {
  description: "ask another agent's CLI about a change; the one command that reaches a model",
  example: 'ctx review --with codex --base main "Is the rounding right?"',
  arguments: [
    new Argument('[targets...]', 'paths, path#export or project names; last, a question'),
  ],
  options: [
    new Option('--with <names>', `the peers: ${PEERS.join()}`)
      .argParser(listed)
      .makeOptionMandatory(),
    BASE,
    new Option('--role <role>', 'what to ask for').choices(Object.keys(ROLES)).default('critique'),
    new Option('--budget <tokens>', 'the most to send').argParser(Number).default(16_000),
    new Option('--model <name>', 'passed on to each peer').argParser(modelName),
    new Option('--file <path>', 'send this file too; can be repeated').argParser(
      (path, earlier?: string[]) => [...(earlier ?? []), path],
    ),
    new Option('--timeout <seconds>', 'end a peer after this long').argParser(seconds).default(600),
    new Option('--dry-run', 'print the commands and the text, and start nothing'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(options: Options, args: string[]): Promise<ExitCode> {
  const { cwd, model, dryRun, timeout } = options;
  const agents = [...new Set(options.with)].map(peerNamed);
  if (!dryRun) {
    if (!isTrusted())
      throw new InputError(
        "A peer loads the workspace's settings, which can run code. --untrusted allows --dry-run alone.",
      );
    for (const agent of agents) checkInstalled(agent);
  }
  const graph = await loadGraph(cwd);
  const last = args.at(-1) ?? '';
  const isPath = [cwd, graph.workspace.root].some((folder) =>
    existsSync(resolve(folder, last.replace(/#\w+$/, ''))),
  );
  const question = /\s|\?$/.test(last) && !isPath ? last : undefined;
  const targets = question === undefined ? args : args.slice(0, -1);
  const base = options.base ?? (targets.length === 0 ? 'HEAD' : undefined);
  const text = await requestText(graph, {
    ...options,
    targets,
    base,
    question,
    files: options.file ?? [],
  });

  const scratch = temporaryFolder('review');
  try {
    const runs = agents.map(({ title, peer }): PeerRun => ({
      title,
      program: peer.program,
      ...peer.call({ model, scratch }),
    }));
    if (dryRun) {
      for (const { program, args: words, env = {} } of runs)
        say(
          [
            '$',
            ...Object.entries(env).map(([key, value]) => `${key}=${shellLine([value])}`),
            shellLine([program, ...words]),
          ].join(' '),
        );
      say(`\n${text}`);
      return EXIT.fine;
    }
    const answers = await Promise.all(
      runs.map((each) => askPeer(each, graph.workspace.root, text, timeout)),
    );
    for (const answer of answers) {
      if ('text' in answer) say(`## ${answer.title}\n\n${stripVTControlCharacters(answer.text)}\n`);
      else complain(`error: ${answer.title} failed: ${answer.problem}`);
    }
    return answers.every((answer) => 'text' in answer) ? EXIT.fine : EXIT.attention;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A peer would take a name with a dash in front for one of its own flags. */
function modelName(value: string): string {
  if (value.startsWith('-')) throw new InvalidArgumentError('It must not start with a dash.');
  return value;
}

function seconds(value: string): number {
  if (!(Number(value) > 0 && Number(value) < 1e6))
    throw new InvalidArgumentError('It must be a number of seconds above 0.');
  return Number(value);
}
