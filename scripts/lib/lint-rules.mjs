import { dirname, join, relative, resolve, sep } from 'node:path';
import { root } from './workspace.mjs';

const ENTRIES = ['', '/internal', '/request'];
const ADAPTERS = ['express', 'fastify', 'fetch'];

/** The package that a path lies in, and the folder or file directly under its `src`. */
function placeOf(path) {
  const [pkg, src, folder] = relative(join(root, 'packages'), path).split(sep);
  return { pkg, folder: src === 'src' ? folder : undefined };
}

function faultOf(file, specifier, { layers, uses }) {
  const from = placeOf(file);
  const [, pkg, entry] = /^@tenon\/([^/]+)(.*)$/.exec(specifier) ?? [];
  if (pkg) {
    if (!uses[from.pkg]?.includes(pkg)) return `@tenon/${from.pkg} must not import @tenon/${pkg}.`;
    if (!ENTRIES.includes(entry)) return `Import @tenon/${pkg}, or an entry point that it exports.`;
    if (entry === '/internal' && ADAPTERS.includes(from.pkg)) return 'An adapter is built on the public API alone.';
  }
  if (!specifier.startsWith('.')) return undefined;

  const to = placeOf(resolve(dirname(file), specifier));
  if (to.pkg !== from.pkg) return 'Import another package by its name, through an entry point.';
  const order = layers[from.pkg] ?? [];
  const level = order.indexOf(from.folder);
  if (level >= 0 && !order.slice(0, level + 1).includes(to.folder)) {
    return `${from.folder}/ must not import ${to.folder}. Imports go one way: ${order.join(' ← ')}.`;
  }
  return undefined;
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
