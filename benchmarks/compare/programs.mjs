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

/** Three methods, as an interface declares them and as a class has them. */
function methodsOf({ name }) {
  return [
    [`find${name}(id: string): string | undefined`, `{ return id.startsWith('${name}') ? id.slice(1) : undefined; }`],
    [`save${name}(id: string, amount: number): number`, `{ return id.length + Math.max(amount, 0); }`],
    [`list${name}(limit: number): string[]`, `{ return Array.from({ length: limit }, (_, i) => '${name}' + i); }`],
  ];
}

/** With `hasMethods`, the class implements an interface, and asks for the interfaces of its dependencies. */
function classOf(service, { decorator, parameter, body }, hasMethods) {
  const { name, deps, disposable } = service;
  const prefix = hasMethods ? 'I' : '';
  const methods = hasMethods ? methodsOf(service) : [];
  const parameters = deps.map((dep) => `${parameter?.(dep) ?? ''} readonly ${fieldOf(dep)}: ${prefix}${dep}`);
  const members = [
    body?.(service) ?? '',
    `constructor(${parameters}) {}`,
    disposable ? 'disposals = 0; dispose() { this.disposals++; }' : '',
    ...methods.map((method) => method.join(' ')),
  ];
  const declared = hasMethods ? `export interface I${name} { ${methods.map(([head]) => `${head};`).join(' ')} }\n` : '';
  const heritage = hasMethods ? ` implements I${name}` : '';
  return `${declared}${decorator?.(service) ?? ''} class ${name}${heritage} { ${members.join(' ')} }`;
}

/** As an app that starts often is shipped: in one file with its container. NestJS loads optional packages by name. */
function bundle(program) {
  const outfile = program.replace(/\.js$/, '.bundle.js');
  require('esbuild').buildSync({
    entryPoints: [program],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['@nestjs/*'],
    // The repository's own tsconfig would lead to the packages' source.
    tsconfigRaw: {},
    banner: { js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);` },
    logLevel: 'error',
  });
  return outfile;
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

function buildWithTenon(dir, wire) {
  const compilerOptions = { ...OPTIONS, moduleResolution: 'bundler', noCheck: true, types: [] };
  writeFileSync(
    join(dir, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['program.ts'], tenon: { wire } }),
  );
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
export function programFor(name, plain, spec) {
  if (spec.source) return spec.source(plain) && compile(name, spec.source(plain), {});
  const { graph, write, strict, server, styles = [], methods, bundled } = spec;
  const contender = Object.assign({ ...plain, strict }, ...styles.map((style) => plain.styles?.[style]));
  const ending = write(contender, graph, graph.at(-1).name);
  if (!ending) return undefined;
  const wiring = server && contender.server ? '' : contender.wire(graph, { strict });
  const classes = graph.map((each) => classOf(each, contender, methods));
  const source = [contender.imports, ...classes, wiring, contender.finish, ending].join('\n');
  const program = compile(name, source, contender);
  return bundled ? bundle(program) : program;
}

/** Gives the path of the compiled program, which is kept until its source or its compiler changes. */
export function compile(name, source, contender) {
  const hash = createHash('sha256').update(`${!!contender.strict}${source}`);
  for (const file of toolsOf(contender)) hash.update(readFileSync(file));
  const dir = here(`../.cache/${name}`);
  const stamp = join(dir, hash.digest('hex'));
  if (!existsSync(stamp)) {
    rmSync(dir, { recursive: true, force: true });
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(dir, 'package.json'), '{ "name": "app", "type": "module" }');
    writeFileSync(join(dir, 'program.ts'), source);
    if (contender.compiler === 'tenon') buildWithTenon(dir, !!contender.strict);
    else transpile(source, contender, dir);
    writeFileSync(stamp, '');
  }
  return join(dir, 'program.js');
}
