// What rollup makes of one package. `scripts/build.mjs` runs these.
import { build, transform } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename, isAbsolute, join, relative } from 'node:path';
import { sameVersion } from './scripts/lib/same-version.mjs';
import { root } from './scripts/lib/workspace.mjs';

/** Where `tsc` leaves one declaration file for each source file. */
export const declarationDir = join(root, '.cache/declarations');

const external = (id) => !id.startsWith('.') && !isAbsolute(id);

const output = {
  generatedCode: { preset: 'es2015', symbols: false },
  minifyInternalExports: false,
  hoistTransitiveImports: false,
  importAttributesKey: 'with',
};

function typescript() {
  return {
    name: 'typescript',
    async resolveId(id, importer) {
      if (!importer || !id.startsWith('.') || id.endsWith('.ts')) return null;
      const base = id.replace(/\.js$/, '');
      return (await this.resolve(`${base}.ts`, importer)) ?? this.resolve(`${base}/index.ts`, importer);
    },
    async transform(source, file) {
      const { code } = await transform(source, {
        loader: 'ts',
        target: 'es2022',
        // Only code that runs under Bun has these, and it means something else without them.
        supported: { 'import-attributes': true },
        sourcefile: file,
        // A defined field is written twice, first as `undefined`, which slows every construction.
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      });
      return { code, map: null };
    },
  };
}

/** Adds a file beside each entry point, made from that entry's chunk. */
function besideEntries(extension, write) {
  return {
    name: `beside-entries${extension}`,
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle).filter((file) => file.isEntry)) {
        this.emitFile({ type: 'asset', fileName: chunk.name + extension, source: write(chunk) });
      }
    },
  };
}

/** Node's `import` goes through the CommonJS build, so that it shares one copy with `require`. */
function moduleWrapper({ name, exports }) {
  const named = exports.filter((key) => key !== 'default' && !key.startsWith('*'));
  // Bun honours `__esModule`, and so imports as the default what Node has one level down.
  const load = exports.includes('default')
    ? [`import * as all from './${name}.js';`, 'const entry = all.default.__esModule ? all.default : all;']
    : [`import entry from './${name}.js';`];
  return [
    ...load,
    ...exports.filter((key) => key.startsWith('*')).map((key) => `export * from '${key.slice(1)}';`),
    ...(named.length > 0 ? [`export const { ${named.join(', ')} } = entry;`] : []),
    ...(exports.includes('default') ? ['export default entry.default;'] : []),
    '',
  ].join('\n');
}

/** A default export cannot be passed on from CommonJS types, so an entry that has one is declared twice. */
function moduleWrapperTypes({ name, exports, code }) {
  return exports.includes('default') ? code : `export * from './${name}.js';\n`;
}

/**
 * A bundler applies the nearest tsconfig's `paths` even to built files. In the checkout those lead to the source, and a
 * bundle would hold two copies of the core. An empty tsconfig ends the search, and is not packed.
 */
function awayFromSource() {
  return {
    name: 'away-from-source',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'tsconfig.json', source: '{}\n' });
      this.emitFile({ type: 'asset', fileName: '.npmignore', source: 'tsconfig.json\n' });
    },
  };
}

/** Adds `x.js` and `x.css`, each whole and minified, for every folder `src/x` in `browserEntries`. */
function browserBundles(dir, names = []) {
  return {
    name: 'browser-bundles',
    async generateBundle() {
      for (const name of names) {
        const { outputFiles, metafile } = await build({
          entryPoints: ['main.ts', 'main.css'].map((file) => ({ in: join(dir, 'src', name, file), out: name })),
          absWorkingDir: root,
          outdir: dir,
          target: 'es2022',
          bundle: true,
          minify: true,
          legalComments: 'none',
          metafile: true,
          write: false,
        });
        for (const { path, text } of outputFiles) {
          const notices = path.endsWith('.js') ? licencesOf(Object.keys(metafile.inputs)) : '';
          this.emitFile({ type: 'asset', fileName: basename(path), source: notices + text });
        }
      }
    },
  };
}

/** A library's licence travels with its code. */
function licencesOf(files) {
  const libraries = new Set(files.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const textOf = (library) => readFileSync(join(root, library, 'LICENSE'), 'utf8');
  return [...libraries].map((library) => `/*! ${basename(library)}\n${textOf(library)}*/\n`).join('');
}

/** CommonJS and its wrapper for Node, and real ES modules for a package that bundlers take in. */
export function codeConfig({ dir, entries, bundled, manifest }) {
  const commonJs = {
    ...output,
    dir: join(dir, 'dist'),
    format: 'cjs',
    exports: 'named',
    esModule: true,
    interop: 'auto',
    // Plain properties instead of getters: calls across entry points are on the hot path.
    externalLiveBindings: false,
    chunkFileNames: 'shared-[name].js',
    plugins: [
      besideEntries('.mjs', moduleWrapper),
      browserBundles(dir, manifest.browserEntries),
      sameVersion(manifest, 'cjs'),
      awayFromSource(),
    ],
  };
  const modules = {
    ...output,
    dir: join(dir, 'dist/esm'),
    format: 'es',
    entryFileNames: '[name].mjs',
    chunkFileNames: 'shared-[name].mjs',
    plugins: [sameVersion(manifest, 'es')],
  };
  return { input: entries, external, plugins: [typescript()], output: bundled ? [commonJs, modules] : [commonJs] };
}

/** One declaration file for each entry point. What they share is declared once. */
export async function typesConfig({ dir, entries }) {
  const { dts } = await import('rollup-plugin-dts');
  const declarationOf = (file) => join(declarationDir, relative(join(root, 'packages'), file)).replace(/ts$/, 'd.ts');
  return {
    input: Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, declarationOf(file)])),
    external,
    plugins: [dts()],
    output: [
      {
        ...output,
        dir: join(dir, 'dist'),
        format: 'es',
        entryFileNames: '[name].d.ts',
        chunkFileNames: ({ name }) => `shared-${name.replace(/\.d$/, '')}.d.ts`,
        plugins: [besideEntries('.d.mts', moduleWrapperTypes)],
      },
    ],
  };
}
