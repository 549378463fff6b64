// Writes and compiles the program of one contender for one case.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fieldOf } from './graphs.mjs';

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const OPTIONS = { target: 'es2022', module: 'esnext', experimentalDecorators: true, useDefineForClassFields: false };

function classOf(service, { decorator, parameter, body }) {
  const parameters = service.deps.map((dep) => `${parameter?.(dep) ?? ''} readonly ${fieldOf(dep)}: ${dep}`);
  const disposer = service.disposable ? 'disposals = 0; dispose() { this.disposals++; }' : '';
  return `${decorator?.(service) ?? ''} class ${service.name} { ${body?.(service) ?? ''} constructor(${parameters}) {} ${disposer} }`;
}

function transpile(source, { compiler, reflects = false }, dir) {
  const ts = require('typescript');
  const deepkit = compiler === 'deepkit' && require('@deepkit/type-compiler');
  const { outputText } = ts.transpileModule(source, {
    fileName: join(dir, 'program.ts'),
    compilerOptions: { ...OPTIONS, emitDecoratorMetadata: reflects },
    transformers: deepkit
      ? { before: [(context) => new deepkit.ReflectionTransformer(context).withReflection({ reflection: 'default' })] }
      : undefined,
  });
  writeFileSync(join(dir, 'program.js'), outputText);
}

function buildWithTenon(dir) {
  const compilerOptions = { ...OPTIONS, moduleResolution: 'bundler', noCheck: true, types: [] };
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));
  execFileSync(process.execPath, [here('../../packages/cli/bin/tenon.js'), 'build'], {
    cwd: dir,
    stdio: ['ignore', 2, 2],
  });
}

/** What, besides its source, a compiled program depends on. */
function toolsOf({ compiler }) {
  const dist = here('../../packages/compiler/dist');
  const own = compiler === 'tenon' ? readdirSync(dist).filter((name) => name.endsWith('.js')) : [];
  return [here('./programs.mjs'), here('../package-lock.json'), ...own.map((name) => join(dist, name))];
}

/** Gives the program's path, or nothing if the contender cannot do this. */
export function programFor(name, contender, { graph, write, strict, server }) {
  const ending = write(contender, graph, graph.at(-1).name);
  if (!ending) return undefined;
  const wiring = server && contender.server ? '' : contender.wire(graph, { strict });
  const source = [contender.imports, ...graph.map((each) => classOf(each, contender)), wiring, ending].join('\n');
  return compile(name, source, contender);
}

/** Gives the path of the compiled program, which is kept until its source or its compiler changes. */
export function compile(name, source, contender) {
  const dir = here(`../.cache/${name}`);
  const hash = createHash('sha256').update(source);
  for (const file of toolsOf(contender)) hash.update(readFileSync(file));
  const stamp = join(dir, hash.digest('hex'));
  if (!existsSync(stamp)) {
    rmSync(dir, { recursive: true, force: true });
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(dir, 'package.json'), '{ "name": "app", "type": "module" }');
    writeFileSync(join(dir, 'program.ts'), source);
    if (contender.compiler === 'tenon') buildWithTenon(dir);
    else transpile(source, contender, dir);
    writeFileSync(stamp, '');
  }
  return join(dir, 'program.js');
}
