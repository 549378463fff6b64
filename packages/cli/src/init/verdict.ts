// Whether a command of a script gives the code that it compiles or runs Tenon's metadata.
import { existsSync } from 'node:fs';
import { usesTurbopack } from './next';
import {
  ADVICE_FOR_A_FILE,
  adviceFor,
  CONFIGURED,
  RUN_NO_PROJECT_CODE,
  isSource,
  LOADER_FLAG,
  NEED_A_CONFIG,
  OTHER_LOADER,
} from './programs';
import type { Project } from './project';
import { commandsOf, programOf, wordsOf } from './shell';
import { writesJavaScript } from './tsc';

export type Verdict =
  /** It compiles with Tenon, or it compiles nothing. */
  | { readonly kind: 'fine' }
  | { readonly kind: 'without-tenon'; readonly advice: string }
  | { readonly kind: 'unknown' };

const FINE: Verdict = { kind: 'fine' };
const UNKNOWN: Verdict = { kind: 'unknown' };
const useInstead = (advice: string): Verdict => ({ kind: 'without-tenon', advice });

/** With these, a package manager runs the script of another package. */
const ELSEWHERE = /^(-[rwFC]|-ws|--(recursive|filter|workspaces?|prefix|cwd|dir)(=.*)?|workspaces?)$/;

const positionals = (args: readonly string[]): string[] => args.filter((arg) => !arg.startsWith('-'));

/** The worst verdict on the commands of a script. */
function judgeScript(project: Project, script: string): Verdict {
  const verdicts = commandsOf(script).map(({ command }) => judge(project, wordsOf(command)));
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
  if (first === 'build') return useInstead('a script that calls Bun.build with the plugin from @tenon/compiler/bun');
  // bunfig.toml has the plugin.
  if (first === 'test' || args.some(isSource)) return FINE;
  return judgePackageManager(project, args);
}

function judgeDeno(project: Project, args: readonly string[]): Verdict {
  const [command] = args;
  if (/^(fmt|lint|check|task|install|doc)$/.test(command)) return FINE;
  if (/^(compile|bundle)$/.test(command) && args.some(isSource)) return useInstead('it on the output of tenon build');
  const verdict = judgeArguments(project, 'deno', args);
  const needsPreload = verdict.kind === 'without-tenon' || (verdict.kind === 'unknown' && command === 'test');
  return needsPreload ? useInstead('it with --allow-all --preload npm:@tenon/compiler/register') : verdict;
}

function hasPlugin(project: Project, tool: string, plugin: string): boolean {
  return project.configsOf(tool).some((file) => project.read(file).includes(plugin));
}

/** `tenon init` sets up Turbopack, and leaves Next.js's webpack to the user. */
function judgeNext(project: Project, args: readonly string[]): Verdict {
  const usesWebpack = /^(dev|build)$/.test(args[0] ?? 'dev') && !usesTurbopack(project, args);
  if (!usesWebpack || hasPlugin(project, 'next', '@tenon/compiler/webpack')) return FINE;
  return useInstead('it with Turbopack, or with config.plugins.push(tenon()) from @tenon/compiler/webpack');
}

/** Given another folder as its root, Vite reads the configuration there, which `tenon init` has not edited. */
function judgeVite(project: Project, args: readonly string[]): Verdict {
  if (args.some((arg) => /^(-c|--config)\b/.test(arg))) return FINE;
  const root = args[/^(build|dev|serve)$/.test(args[0]) ? 1 : 0];
  const hasOtherRoot = root && root !== '.' && existsSync(`${root}/index.html`);
  if (!hasOtherRoot || hasPlugin(project, `${root}/vite`, '@tenon/compiler/vite')) return FINE;
  return useInstead(`it with the plugin from @tenon/compiler/vite in ${root}/vite.config.js`);
}

/** Undefined unless it is a tool that gets Tenon in a configuration file. */
function judgeConfigurable(project: Project, program: string, args: readonly string[]): Verdict | undefined {
  if (program === 'next') return judgeNext(project, args);
  if (program === 'vite') return judgeVite(project, args);
  if (CONFIGURED.has(program)) return FINE;
  if (!Object.hasOwn(NEED_A_CONFIG, program)) return undefined;
  if (project.configsOf(program).length > 0) return FINE;
  return useInstead(`it with a configuration that has the plugin from @tenon/compiler/${NEED_A_CONFIG[program]}`);
}

/** A program that is not known may start one that is, as nodemon and concurrently do. */
function judgeArguments(project: Project, program: string, args: readonly string[]): Verdict {
  const inner = args.map((arg, at) => {
    if (/\s/.test(arg)) return judgeScript(project, arg.replace(/^--[\w-]+=/, ''));
    return adviceFor(programOf(arg)) && !/^(-e|--ext)$/.test(args[at - 1]) ? judge(project, args.slice(at)) : undefined;
  });
  const withoutTenon = inner.find((verdict) => verdict?.kind === 'without-tenon');
  if (withoutTenon) return withoutTenon;
  if (args.some((arg) => /@tenon\/compiler\/|(^|\s)tenon (run|build)\b|^tenon$/.test(arg))) return FINE;
  const hasLoader = args.some(
    (arg, at) =>
      /^(-r|--(require|import|(experimental-)?loader))\b/.test(arg) && OTHER_LOADER.test(`${arg} ${args[at + 1]}`),
  );
  if (hasLoader) return useInstead(`it with ${LOADER_FLAG} in place of its loader`);
  if (args.some((arg) => !/\s/.test(arg) && isSource(arg))) {
    return useInstead(program === 'nodemon' ? 'tenon run --watch FILE' : ADVICE_FOR_A_FILE);
  }
  const verdicts = inner.filter((verdict) => verdict !== undefined);
  return verdicts.length > 0 && verdicts.every(({ kind }) => kind === 'fine') ? FINE : UNKNOWN;
}

export function judge(project: Project, [first = '', ...args]: readonly string[]): Verdict {
  const program = programOf(first).replace(/^webpack-(cli|dev-server)$/, 'webpack');
  if (program === 'tenon' || RUN_NO_PROJECT_CODE.has(program) || /^npm:/.test(first)) return FINE;
  if (/^(tsc|tsgo)$/.test(program) && !writesJavaScript(args)) return FINE;
  const advice = adviceFor(program);
  if (advice) return useInstead(advice);
  if (/^(npm|pnpm|yarn)$/.test(program)) return judgePackageManager(project, args);
  const verdict = judgeConfigurable(project, program, args);
  if (verdict) return verdict;
  // A build script has the plugin by now, if it calls a bundler that is known.
  if (args.some((arg) => project.has(arg) && project.read(arg).includes('@tenon/compiler'))) return FINE;
  if (program === 'bun') return judgeBun(project, args);
  if (program === 'deno') return judgeDeno(project, args);
  return judgeArguments(project, program, args);
}
