// Whether a command of a script gives the code that it compiles or runs Tenon's metadata.
import { existsSync } from 'node:fs';
import { usesTurbopack } from './next';
import {
  ADVICE_FOR_A_FILE,
  adviceFor,
  CONFIGURED,
  HARMLESS,
  LOADER_FLAG,
  NEED_A_CONFIG,
  OTHER_LOADER,
} from './programs';
import type { Project } from './project';
import { mapCommands, programOf, wordsOf } from './shell';
import { writesJavaScript } from './tsc';

export type Verdict =
  /** It compiles with Tenon, or it compiles nothing. */
  | { readonly kind: 'fine' }
  | { readonly kind: 'without-tenon'; readonly advice: string }
  | { readonly kind: 'unknown' };

const FINE: Verdict = { kind: 'fine' };
const UNKNOWN: Verdict = { kind: 'unknown' };
const without = (advice: string): Verdict => ({ kind: 'without-tenon', advice });

/** With these, a package manager runs the script of another package. */
const ELSEWHERE = /^(-[rwFC]|-ws|--(recursive|filter|workspaces?|prefix|cwd|dir)(=.*)?|workspaces?)$/;

const isSource = (word: string): boolean => /(?<!\.d|\.config)\.[cm]?tsx?$/.test(word);
const positionals = (args: readonly string[]): string[] => args.filter((arg) => !arg.startsWith('-'));

/** The gravest verdict on the commands of a script. */
function judgeScript(project: Project, script: string): Verdict {
  const verdicts: Verdict[] = [];
  mapCommands(script, (command) => (verdicts.push(judge(project, wordsOf(command))), command));
  return (
    verdicts.find(({ kind }) => kind === 'without-tenon') ?? verdicts.find(({ kind }) => kind === 'unknown') ?? FINE
  );
}

/** `npm run X` and the like. The script X gets a verdict of its own. */
function judgePackageManager(project: Project, args: readonly string[]): Verdict {
  const at = args.findIndex((arg) => !/^(-.*|run|run-script|dlx)$/.test(arg));
  // npm reads its own options after the name of a script too.
  const own = at < 0 || project.hasScript(args[at]) ? args : args.slice(0, at + 1);
  if (own.some((arg) => ELSEWHERE.test(arg))) return UNKNOWN;
  if (at < 0 || project.hasScript(args[at]) || /^(install|i|ci|add|pack|publish|version)$/.test(args[at])) return FINE;
  return judge(project, args.slice(at));
}

function judgeBun(project: Project, args: readonly string[]): Verdict {
  const [first = ''] = positionals(args);
  if (first === 'build') return without('a script that calls Bun.build with the plugin from @tenon/compiler/bun');
  // bunfig.toml has the plugin.
  if (first === 'test' || args.some(isSource)) return FINE;
  return judgePackageManager(project, args);
}

function judgeConfigured(project: Project, program: string, args: readonly string[]): Verdict {
  if (program === 'next' && /^(dev|build)$/.test(args[0] ?? 'dev') && !usesTurbopack(project, args)) {
    const isSetUp = project.configsOf('next').some((file) => project.read(file).includes('@tenon/compiler/webpack'));
    return isSetUp
      ? FINE
      : without('it with Turbopack, or with config.plugins.push(tenon()) from @tenon/compiler/webpack');
  }
  const root =
    program === 'vite' &&
    !args.some((arg) => /^(-c|--config)\b/.test(arg)) &&
    args[/^(build|dev|serve)$/.test(args[0]) ? 1 : 0];
  if (root && root !== '.' && existsSync(`${root}/index.html`)) {
    const isSetUp = project
      .configsOf(`${root}/vite`)
      .some((file) => project.read(file).includes('@tenon/compiler/vite'));
    return isSetUp ? FINE : without(`it with the plugin from @tenon/compiler/vite in ${root}/vite.config.js`);
  }
  return FINE;
}

/** A program that is not known may start one that is, as nodemon and concurrently do. */
function judgeArguments(project: Project, program: string, args: readonly string[]): Verdict {
  const inner = args.map((arg, at) => {
    if (/\s/.test(arg)) return judgeScript(project, arg.replace(/^--[\w-]+=/, ''));
    return adviceFor(programOf(arg)) && !/^(-e|--ext)$/.test(args[at - 1]) ? judge(project, args.slice(at)) : undefined;
  });
  const left = inner.find((verdict) => verdict?.kind === 'without-tenon');
  if (left) return left;
  if (args.some((arg) => /@tenon\/compiler\/|(^|\s)tenon (run|build)\b|^tenon$/.test(arg))) return FINE;
  const hasLoader = args.some(
    (arg, at) =>
      /^(-r|--(require|import|(experimental-)?loader))\b/.test(arg) && OTHER_LOADER.test(`${arg} ${args[at + 1]}`),
  );
  if (hasLoader) return without(`it with ${LOADER_FLAG} in place of its loader`);
  if (args.some((arg) => !/\s/.test(arg) && isSource(arg))) {
    return without(program === 'nodemon' ? 'tenon run --watch FILE' : ADVICE_FOR_A_FILE);
  }
  const verdicts = inner.filter((verdict) => verdict !== undefined);
  return verdicts.length > 0 && verdicts.every(({ kind }) => kind === 'fine') ? FINE : UNKNOWN;
}

export function judge(project: Project, [first = '', ...args]: readonly string[]): Verdict {
  const program = programOf(first).replace(/^webpack-(cli|dev-server)$/, 'webpack');
  if (program === 'tenon' || HARMLESS.has(program) || /^npm:/.test(first)) return FINE;
  if (/^(tsc|tsgo)$/.test(program) && !writesJavaScript(args)) return FINE;
  const advice = adviceFor(program);
  if (advice) return without(advice);
  if (/^(npm|pnpm|yarn)$/.test(program)) return judgePackageManager(project, args);
  if (CONFIGURED.has(program)) return judgeConfigured(project, program, args);
  if (Object.hasOwn(NEED_A_CONFIG, program)) {
    const plugin = `@tenon/compiler/${NEED_A_CONFIG[program]}`;
    return project.configsOf(program).length > 0
      ? FINE
      : without(`it with a configuration that has the plugin from ${plugin}`);
  }
  // A build script has the plugin by now, if it calls a bundler that is known.
  if (args.some((arg) => project.has(arg) && project.read(arg).includes('@tenon/compiler'))) return FINE;
  if (program === 'bun') return judgeBun(project, args);
  if (program === 'deno' && /^(fmt|lint|check|task|install|doc)$/.test(args[0])) return FINE;
  if (program === 'deno' && /^(compile|bundle)$/.test(args[0]) && args.some(isSource))
    return without('it on the output of tenon build');
  const verdict = judgeArguments(project, program, args);
  return program === 'deno' && (verdict.kind === 'without-tenon' || (verdict.kind === 'unknown' && args[0] === 'test'))
    ? without('it with --allow-all --preload npm:@tenon/compiler/register')
    : verdict;
}
