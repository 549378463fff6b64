import type { CompilerOptions } from 'typescript';
import { ts } from '../typescript';

function readConfig(given: string): ReturnType<typeof ts.getParsedCommandLineOfConfigFile> {
  const path = ts.sys.directoryExists(given) ? `${given}/tsconfig.json` : given;
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
  return ts.getParsedCommandLineOfConfigFile(path, undefined, host);
}

/** The options of a tsconfig, with those that it extends. */
export const optionsOf = (path: string): CompilerOptions => readConfig(path)?.options ?? {};

function emits(path: string, seen: readonly string[] = []): boolean {
  const config = readConfig(path);
  if (!config) return true;
  if (config.raw.files?.length === 0 && config.projectReferences) {
    return config.projectReferences.some(
      (other) => !seen.includes(other.path) && emits(other.path, [...seen, other.path]),
    );
  }
  return !config.options.noEmit && !config.options.emitDeclarationOnly;
}

/** Whether `tsc` writes JavaScript with these arguments. One that does not has nothing to gain from Tenon. */
export function writesJavaScript(args: readonly string[]): boolean {
  const line = ` ${args.join(' ')} `;
  if (/ --(noEmit|emitDeclarationOnly) false /i.test(line)) return true;
  if (/ (--(noEmit|emitDeclarationOnly|clean|init|version|help|showConfig|listFilesOnly)|-[vh]) /i.test(line))
    return false;
  const after = (flags: readonly string[]): string[] => {
    const at = args.findIndex((arg) => flags.includes(arg));
    return at < 0 ? [] : args.slice(at + 1);
  };
  const projects = [
    ...after(['-p', '--project']).slice(0, 1),
    ...after(['-b', '--build']).filter((arg) => !arg.startsWith('-')),
  ];
  return (projects.length > 0 ? projects : ['.']).some((project) => emits(project));
}
