import { createProgram } from '@conelq/cli';
import type { Argument, Command, Option } from 'commander';
import { anchor, code, paragraphs, prose, referencePage, sentence, table, template } from '../markdown.ts';
import type { Generated } from '../markdown.ts';

const DEFAULT_GROUP = 'Options:';

/** Whether an example needs no file but those of examples/, so that the tests can run it. */
const isRunnable = (line: string): boolean => /^conelq \w+( -| examples\/|$)/.test(line);

/** What `--help` prints after the options. */
function afterword(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.replace(command.helpInformation(), '');
}

function examplesAndNotes(command: Command): string {
  const lines = afterword(command)
    .split('\n')
    .map((line) => line.trim());
  const examples = lines.filter((line) => line.startsWith('conelq '));
  const notes = lines.filter((line) => !examples.includes(line) && line !== 'Examples:');
  const block = (own: string[], note = ''): string => (own.length ? `${note}\`\`\`sh\n${own.join('\n')}\n\`\`\`` : '');
  const others = examples.filter((line) => !isRunnable(line));
  return paragraphs(
    prose(notes.join('\n')),
    block(examples.filter(isRunnable)),
    block(others, '<!-- not run: these need files of your own -->\n\n'),
  );
}

/** The table of each of a command's groups of options, by the group's heading. */
function optionTables(command: Command): Map<string, string> {
  const help = command.createHelp();
  const options = command.options.filter(({ hidden }) => !hidden);
  const groupOf = (option: Option): string => option.helpGroupHeading ?? DEFAULT_GROUP;
  const row = (option: Option): string[] => [
    code(option.flags),
    (option.mandatory ? '**Required.** ' : '') + prose(sentence(help.optionDescription(option))),
  ];
  const rows = (group: string): string[][] => options.filter((option) => groupOf(option) === group).map(row);
  return new Map(options.map(groupOf).map((group) => [group, table(['Option', 'Meaning'], rows(group))]));
}

const link = (command: Command): string => `[${command.name()}](#${anchor(command.name())})`;

/** A named group that an earlier command has too is not repeated. */
function optionSections(command: Command, earlier: readonly Command[]): string[] {
  return [...optionTables(command)].map(([group, options]) => {
    if (group === DEFAULT_GROUP) return options;
    const same = earlier.find((other) => optionTables(other).get(group) === options);
    return same ? `**${prose(group)}** as for ${link(same)}.` : paragraphs(`**${prose(group)}**`, options);
  });
}

function section(command: Command, index: number, all: readonly Command[]): string {
  const argument = (own: Argument): string => `- ${code(own.name())}: ${prose(own.description)}`;
  return paragraphs(
    `## ${command.name()}`,
    prose(sentence(command.description())),
    `\`\`\`text\n${command.createHelp().commandUsage(command)}\n\`\`\``,
    command.registeredArguments.map(argument).join('\n'),
    ...optionSections(command, all.slice(0, index)),
    examplesAndNotes(command),
  );
}

export function commandsPage(): Promise<Generated> {
  const { commands } = createProgram();
  const rows = commands.map((own) => [link(own), prose(sentence(own.summary() || own.description()))]);
  const values = { overview: table(['Command', 'Does'], rows), commands: paragraphs(...commands.map(section)) };
  return referencePage('commands', template('commands', values));
}
