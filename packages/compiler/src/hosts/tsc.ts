/** Asks the project's own TypeScript, since only that can say what is a type error there. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import ts from 'typescript';
import type { Config } from '../pipeline/config';
import { typeScriptAt, type InstalledTypeScript } from '../pipeline/installed-typescript';
import type { Flags } from './tsc-flags';
import { verdictOf, type Verdict } from './verdict';

/** The project's TypeScript, unless that is the same version as the compiler's. */
export function otherTypeScript(dir: string): InstalledTypeScript | undefined {
  const installed = typeScriptAt(dir);
  return installed?.tsc && installed.version !== ts.version ? installed : undefined;
}

function commandOf(dir: string, args: readonly string[], colour: boolean): string[] {
  const tsc = typeScriptAt(dir)?.tsc ?? createRequire(__filename).resolve('typescript/bin/tsc');
  return [tsc, ...args, ...(colour && !args.includes('--pretty') ? ['--pretty', 'true'] : [])];
}

function readVerdict(output: string, status: number | null): Verdict {
  const errors = stripVTControlCharacters(output).match(/(^|: | - )error TS\d+: /gm)?.length ?? 0;
  // `tenon build` prints its own count of errors.
  const report = output.replace(/\n+(\S*Found \d+ errors?\b)[^]*$/, '\n');
  return { errors: Math.max(errors, status === 0 ? 0 : 1), report };
}

export async function runTsc(dir: string, args: readonly string[], colour: boolean): Promise<Verdict> {
  const child = spawn(process.execPath, commandOf(dir, args, colour), { stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (chunk) => (output += chunk));
  const [status] = await once(child, 'close');
  return readVerdict(output, status);
}

/** Checks one project again and again, and writes nothing. */
export class Checker {
  private builder?: ts.SemanticDiagnosticsBuilderProgram;
  private readonly sources = new Map<string, ts.SourceFile>();

  constructor(
    private readonly typescript: InstalledTypeScript,
    private readonly config: Config,
    private readonly flags: Flags | undefined,
  ) {}

  run(colour: boolean): Verdict {
    const { config, flags, typescript } = this;
    if (parseInt(typescript.version) < 7) return verdictOf(this.diagnose(), colour);
    // TypeScript 7 is a native program, and is quick enough to be started for each check.
    const words = flags && !flags.projects ? flags.words : [];
    const writeNothing = ['--noEmit', '--composite', 'false', '--incremental', 'false', '--tsBuildInfoFile', 'null'];
    const command = commandOf(config.dir, ['-p', config.path!, ...words, ...writeNothing], colour);
    const { stdout, stderr, status } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: Infinity });
    return readVerdict(stdout + stderr, status);
  }

  private diagnose(): readonly ts.Diagnostic[] {
    const other = createRequire(__filename)(this.typescript.dir) as typeof ts;
    const reading = { ...other.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
    const parsed = other.getParsedCommandLineOfConfigFile(this.config.path!, this.flags?.options, reading)!;
    const { fileNames, options, errors, projectReferences } = parsed;
    const host = other.createIncrementalCompilerHost(options);
    const { getSourceFile } = host;
    host.getSourceFile = (file, ...rest) => {
      const known = this.sources.get(file);
      const source = known && known.text === other.sys.readFile(file) ? known : getSourceFile(file, ...rest);
      if (source) this.sources.set(file, source);
      return source;
    };
    const create = other.createSemanticDiagnosticsBuilderProgram;
    const builder = (this.builder = create(fileNames, options, host, this.builder, errors, projectReferences));
    const early = [...errors, ...builder.getOptionsDiagnostics(), ...builder.getSyntacticDiagnostics()];
    if (early.length > 0) return early;
    const declarations = options.declaration || options.composite ? builder.getDeclarationDiagnostics() : [];
    return [...builder.getGlobalDiagnostics(), ...builder.getSemanticDiagnostics(), ...declarations];
  }
}
