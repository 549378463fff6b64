// The commands in package.json that compile or run TypeScript, and would do so without Tenon's metadata.
import type { Project } from './project';
import { exportedSettings, objectsOf, settingOf } from './settings';
import { ts } from './typescript';

/** Variables, and a program that only starts the next one. */
const PREFIX = /^\s*(?:(?:\w+=\S*|cross-env|npx)\s+)*/;
const LOADER =
  /(?:--import|--loader|--require|-r)[ =](?:tsx|ts-node)(?:\/(?:esm|cjs|register))?(?:\/transpile-only)?(?=\s|$)/;

const REWRITES: readonly (readonly [RegExp, string])[] = [
  [/^tsc((?:\s+(?:(?:-p|--project)\s+\S+|-w|--watch))*\s*)$/, 'tenon build$1'],
  [/^tsx\s+(?:watch|--watch)\s+(?=[^-\s])/, 'tenon run --watch '],
  [/^(?:tsx|ts-node(?:-esm)?)(?:\s+(?:-T|--transpile-only|--esm))*\s+(?=[^-\s]\S*\.[cm]?tsx?\b)/, 'tenon run '],
  [new RegExp(`^(node\\s(?:.*\\s)?)${LOADER.source}`), '$1--import @tenon/compiler/register'],
  // Without the equals sign, mocha hands Node a path that is not there.
  [new RegExp(`^(mocha\\s(?:.*\\s)?)${LOADER.source}`), '$1--import=@tenon/compiler/register'],
];

const RUN = 'tenon run FILE, or node --import @tenon/compiler/register FILE';
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(tsc|swc)(\s|$)/, 'tenon build'],
  [/^(tsx|ts-node(-dev|-esm)?|tsnd)(\s|$)/, RUN],
  [/^nodemon\b.*\b(ts|tsx|ts-node)\b/, 'tenon run --watch FILE'],
  [/^(node|bun)\s(?!.*@tenon\/compiler).*\.[cm]?ts(\s|$)/, RUN],
  [/^(esbuild|tsup)(\s|$)/, 'a build script or configuration with the plugin from @tenon/compiler/esbuild'],
];

/** A `tsc` that writes no JavaScript has nothing to gain from Tenon. */
function onlyChecks(command: string): boolean {
  if (!/^tsc\b/.test(command)) return false;
  if (/--(noEmit|emitDeclarationOnly|clean|init|version)\b/.test(command)) return true;
  const emits = (given: string, seen: string[]): boolean => {
    const path = ts.sys.directoryExists(given) ? `${given}/tsconfig.json` : given;
    const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
    const config = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
    if (!config) return true;
    if (config.raw.files?.length === 0 && config.projectReferences) {
      return config.projectReferences.some(
        (other) => !seen.includes(other.path) && emits(other.path, [...seen, other.path]),
      );
    }
    return !config.options.noEmit && !config.options.emitDeclarationOnly;
  };
  return !emits(/\s(?:-p|--project|-b|--build)\s+([^-\s]\S*)/.exec(command)?.[1] ?? '.', []);
}

/** A script with each command rewritten that can be, and advice for those that cannot. */
function convert(script: string): { converted: string; advice: string[] } {
  const advice: string[] = [];
  // Quoted text is taken whole, so that an operator inside it splits nothing.
  const converted = script.replace(/(?:"[^"]*"|'[^']*'|[^&|;])+/g, (part) => {
    const [prefix] = PREFIX.exec(part)!;
    const command = part.slice(prefix.length);
    if (onlyChecks(command)) return part;
    const rewrite = REWRITES.find(([pattern]) => pattern.test(command));
    if (rewrite) return prefix + command.replace(...rewrite);
    const quoted = /^concurrently\b/.test(command) ? [...command.matchAll(/"([^"]*)"|'([^']*)'/g)] : [];
    for (const inner of [command, ...quoted.map((match) => match[1] ?? match[2])]) {
      const instead = !onlyChecks(inner) && ADVICE.find(([pattern]) => pattern.test(inner))?.[1];
      if (instead) advice.push(`in place of "${inner.trim()}": ${instead}`);
    }
    return part;
  });
  return { converted, advice };
}

export function setUpScripts(project: Project): void {
  for (const [name, script] of project.scripts) {
    const { converted, advice } = convert(script);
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
    if (advice.length > 0) {
      const what = `has the script "${name}", which compiles without Tenon. If that code uses a container, run`;
      project.steps.push({ state: 'manual', file: 'package.json', what, lines: advice });
    }
  }
}
