// The commands in package.json that compile or run TypeScript, and would do so without Tenon's metadata.
import { LOADER_FLAG, OTHER_LOADER } from './programs';
import type { Project } from './project';
import { exportedSettings, objectsOf, settingOf } from './settings';
import { commandsOf, mapCommands, wordsOf } from './shell';
import { writesJavaScript } from './tsc';
import { judge } from './verdict';

const LOADER =
  /(?:--import|--loader|--require|-r)[ =](?:tsx|ts-node)(?:\/(?:esm|cjs|register))?(?:\/transpile-only)?(?=\s|$)/;
const SOURCE = /[^-\s]\S*\.[cm]?tsx?\b/;

const REWRITES: readonly (readonly [RegExp, string])[] = [
  [new RegExp(`^tsc(?!.*\\s${SOURCE.source})(?=\\s|$)`), 'tenon build'],
  [/^tsx\s+(?:watch|--watch)\s+(?=[^-\s])/, 'tenon run --watch '],
  [new RegExp(`^(?:tsx|ts-node(?:-esm)?)(?:\\s+(?:-T|--transpile-only|--esm))*\\s+(?=${SOURCE.source})`), 'tenon run '],
  [new RegExp(`^(node\\s(?:.*\\s)?)${LOADER.source}`), `$1${LOADER_FLAG}`],
  // Without the equals sign, mocha hands Node a path that is not there.
  [new RegExp(`^(mocha\\s(?:.*\\s)?)${LOADER.source}`), '$1--import=@tenon/compiler/register'],
  // The loader reads the project's files and writes its cache, so a script with fewer permissions is left to its author.
  [
    new RegExp(`^deno\\s+(?:test|(?:run|serve)(?=.*\\s${SOURCE.source}))(?=.*\\s(?:-A|--allow-all)\\b)(?!.*@tenon/)`),
    '$& --preload npm:@tenon/compiler/register',
  ],
];

/** The scripts in which a program that is not known is taken to compile the project. */
const BUILDS = /^(build|compile|bundle|dev)\b/;

/** The files in which a runner is given its loader, and the same settings in package.json. */
const RUNNER_SETTINGS = [
  'nodemon.json',
  'deno.json',
  'deno.jsonc',
  ...['json', 'jsonc', 'js', 'cjs', 'yml', 'yaml'].map((ending) => `.mocharc.${ending}`),
];

/** `tsx` alone may be the ending of a file. */
const RUNNER = /\bts-node\b|(?<=(require|import|loader|exec)\W+(npx )?)tsx\b|\bdeno (run|test|serve)\b/;

function rewrite(project: Project, command: string): string {
  // `yarn tsc` runs the program, unless there is a script of that name.
  const [start, name] = /^(?:yarn(?:\s+run)?|pnpm)\s+(?=(\S+))/.exec(command) ?? [];
  if (start) return project.hasScript(name) ? command : start + rewrite(project, command.slice(start.length));
  const [program, ...args] = wordsOf(command);
  if (program === 'tsc' && !writesJavaScript(args)) return command;
  const found = REWRITES.find(([pattern]) => pattern.test(command));
  return found ? command.replace(...found) : command;
}

/** The advice for each command of a script that compiles without Tenon, and the commands that are not known. */
function reviewScript(project: Project, script: string): { advice: string[]; unknown: string[] } {
  const advice: string[] = [];
  const unknown: string[] = [];
  let folder: string | undefined;
  for (const { command, prefix } of commandsOf(script)) {
    const words = wordsOf(command);
    if (words[0] === 'cd') folder = words[1];
    const options = wordsOf(prefix + command).find((word) => word.startsWith('NODE_OPTIONS='));
    const verdict = judge(project, words);
    if (options && OTHER_LOADER.test(options)) advice.push(`in place of the loader in NODE_OPTIONS: ${LOADER_FLAG}`);
    else if (options?.includes('@tenon/compiler/') && words[0] !== 'tsc') continue;
    else if (verdict.kind === 'without-tenon') advice.push(`in place of "${command}": ${verdict.advice}`);
    // The configuration in this folder says nothing of a command in another.
    else if (folder && !/^(cd|tenon)$/.test(words[0])) unknown.push(`${command}, in ${folder}`);
    else if (verdict.kind === 'unknown') unknown.push(command);
  }
  return { advice, unknown };
}

function reportLeftovers(project: Project, name: string, script: string): void {
  const { advice, unknown } = reviewScript(project, script);
  const leave = (what: string, lines: string[]): void =>
    project.leaveToUser('package.json', `has the script "${name}", ${what}`, lines);
  if (advice.length > 0) leave('which compiles without Tenon. If that code uses a container, run', advice);
  if (unknown.length > 0 && BUILDS.test(name)) {
    leave(
      "with a command that is not known. If it compiles code that uses a container, give it Tenon's compiler:",
      unknown,
    );
  }
}

function reportRunnerSettings(project: Project): void {
  const { nodemonConfig, mocha } = project.manifest;
  const settings = [
    ...RUNNER_SETTINGS.filter((file) => project.has(file)).map((file) => [file, project.read(file)]),
    ['package.json', JSON.stringify([nodemonConfig, mocha])],
  ];
  for (const [file, text] of settings) {
    const [runner] = RUNNER.exec(text) ?? [];
    if (!runner || text.includes('@tenon/compiler')) continue;
    const what = `has settings that run ${runner} without Tenon. If that code uses a container, use`;
    project.leaveToUser(file, what, [LOADER_FLAG]);
  }
}

/** Comes after the tools' configurations, since a command's verdict depends on those. */
export function setUpScripts(project: Project): void {
  for (const [name, script] of project.scripts) {
    const converted = mapCommands(script, (command) => rewrite(project, command));
    if (converted !== script || /\btenon (build|run)\b|@tenon\/compiler\/register/.test(script)) {
      project.edit('package.json', {
        result: `has the script "${name}": ${converted}`,
        lines: [`${JSON.stringify(name)}: ${JSON.stringify(converted)}`],
        isDone: () => converted === script,
        apply(source) {
          const [scripts] = objectsOf(source, settingOf(source, exportedSettings(source)[0], 'scripts')!);
          source.replace(settingOf(source, scripts, name)!, source.string(converted));
        },
      });
    }
    reportLeftovers(project, name, converted);
  }
  reportRunnerSettings(project);
}
