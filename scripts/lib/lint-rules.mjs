import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { chainOf, fileOf } from './import-cycles.mjs';
import { root } from './workspace.mjs';

const ENTRIES = ['', '/internal', '/request'];
const ADAPTERS = ['express', 'fastify', 'fetch'];

/** The package that a path lies in, and its layer: the folder under `src`, or one inside it that is a layer itself. */
function placeOf(path, layers) {
  const [pkg, src, folder, inner] = relative(join(root, 'packages'), path).split(sep);
  const nested = `${folder}/${inner}`;
  return { pkg, folder: src !== 'src' ? undefined : layers[pkg]?.includes(nested) ? nested : folder };
}

function faultOf(file, specifier, { layers, uses }) {
  const from = placeOf(file, layers);
  const [, pkg, entry] = /^@tenon\/([^/]+)(.*)$/.exec(specifier) ?? [];
  if (pkg) {
    if (!uses[from.pkg]?.includes(pkg)) return `@tenon/${from.pkg} must not import @tenon/${pkg}.`;
    if (!ENTRIES.includes(entry)) return `Import @tenon/${pkg}, or an entry point that it exports.`;
    if (entry === '/internal' && ADAPTERS.includes(from.pkg)) return 'An adapter is built on the public API alone.';
  }
  if (!specifier.startsWith('.')) return undefined;

  const to = placeOf(resolve(dirname(file), specifier), layers);
  if (to.pkg !== from.pkg) return 'Import another package by its name, through an entry point.';
  const order = layers[from.pkg] ?? [];
  const level = order.indexOf(from.folder);
  if (level >= 0 && !order.slice(0, level + 1).includes(to.folder)) {
    return `${from.folder}/ must not import ${to.folder}. Imports go one way: ${order.join(' ← ')}.`;
  }
  const target = fileOf(specifier, file);
  const circle = target && chainOf(target, file);
  return (
    circle &&
    `These files import each other in a circle: ${[file, ...circle].map((each) => basename(each)).join(' → ')}.`
  );
}

const oneWayImports = {
  meta: { type: 'problem', schema: [{ type: 'object' }] },
  create(context) {
    const check = (node) => {
      const specifier = node.source?.value;
      const message = typeof specifier === 'string' && faultOf(context.filename, specifier, context.options[0]);
      if (message) context.report({ node: node.source, message });
    };
    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};

const reasonedDisable = {
  meta: { type: 'suggestion', schema: [] },
  create: (context) => ({
    Program() {
      for (const { value, loc } of context.sourceCode.getAllComments()) {
        if (/^\s*eslint-disable/.test(value) && !/\s--\s+\S/.test(value)) {
          context.report({ loc, message: 'Say why, after " -- ".' });
        }
      }
    },
  }),
};

export default { rules: { 'one-way-imports': oneWayImports, 'reasoned-disable': reasonedDisable } };
