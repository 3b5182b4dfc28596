/** The commands, their arguments and their flags, read from `--help`. */

import { output } from '../workspace';

export function commands(root: string): string[] {
  const help = output(root, 'ctx', '--help');
  // Commands stand under every heading but this one.
  const names = [...help.matchAll(/^(?!Options:)(\w.*):$/gm)]
    .flatMap(([, heading = '']) => entriesUnder(heading, help))
    .map((entry) => entry.replace(/[ |].*/, ''))
    .filter((name) => name !== 'help');
  return [
    ...flagsIn(help, 'ctx'),
    ...names.flatMap((name) => {
      const [own, command] = [output(root, 'ctx', name, '--help'), `ctx ${name}`];
      return [command, ...argumentsIn(own, command), ...flagsIn(own, command)];
    }),
  ];
}

/** Each entry of a section, with its wrapped lines joined. */
function entriesUnder(heading: string, help: string): string[] {
  const section = help.split('\n\n').find((text) => text.startsWith(`${heading}:\n`));
  if (section === undefined) throw new Error(`No "${heading}" in this help:\n${help}`);
  return section
    .split(/\n {2}(?=\S)/)
    .slice(1)
    .map((entry) => entry.replace(/\s*\n\s*/g, ' '));
}

/** By position, since an argument's name is only wording. */
function argumentsIn(help: string, command: string): string[] {
  const usage = help.slice(0, help.indexOf('\n')).replace('[options]', '');
  return [...usage.matchAll(/[<[]\S+/g)].flatMap(([word], index) => {
    const argument = `${command} argument ${index + 1}`;
    return [
      argument,
      ...(word.startsWith('[') ? [`${argument} is optional`] : []),
      ...(word.includes('...') ? [`${argument} repeats`] : []),
    ];
  });
}

function flagsIn(help: string, command: string): string[] {
  return entriesUnder('Options', help).flatMap((entry) => {
    const term = entry.replace(/ {2}.*/, '');
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1]?.match(/"[^"]*"/g) ?? [];
    const forms = [
      ...(term.includes('<') ? [] : ['']),
      ...(/[<[]/.test(term) ? [' <value>'] : []),
      ...choices.map((choice) => ` ${choice}`),
    ];
    const flags = term.split(/,? /).filter((word) => word.startsWith('-'));
    return flags.flatMap((flag) => forms.map((form) => `${command} ${flag}${form}`));
  });
}
