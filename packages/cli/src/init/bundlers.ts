import type { Node, ObjectLiteralExpression } from 'typescript';
import { ts } from '../typescript';
import { NEED_A_CONFIG } from './programs';
import type { Project } from './project';
import { exportedSettings, objectsOf, settingOf, Unsafe } from './settings';
import { Source } from './source';

const isRequire = (statement: Node): boolean =>
  ts.isVariableStatement(statement) && /^[^=]+=\s*require\(/.test(statement.getText());

function addImport(source: Source, specifier: string, isModule: boolean): void {
  const { statements } = source.tree;
  // The run of imports at the top, so that the new name is there before any code uses it.
  const isHeader = (node: Node): boolean =>
    ts.isImportDeclaration(node) || isRequire(node) || /^['"]use strict/.test(node.getText());
  const end = statements.findIndex((statement) => !isHeader(statement));
  const from = source.string(specifier);
  const line = isModule ? `import tenon from ${from}` : `const { tenon } = require(${from})`;
  source.addStatement(line, statements[(end < 0 ? statements.length : end) - 1]);
}

function addPlugin(project: Project, file: string, host: string, settingsOf = exportedSettings): void {
  const specifier = `@tenon/compiler/${host}`;
  const isModule = ts.isExternalModule(new Source(file, project.read(file)).tree) || /\.m[jt]s$/.test(file);
  project.edit(file, {
    result: "has Tenon's plugin",
    lines: [
      isModule ? `import tenon from '${specifier}';` : `const { tenon } = require('${specifier}');`,
      'plugins: [tenon()], // before the other plugins',
    ],
    isDone: (source) => source.mentions(specifier) || source.mentions('@tenon/compiler/loader'),
    apply(source) {
      if (source.isJson) throw new Unsafe('JSON cannot hold a plugin');
      if (source.find(ts.isIdentifier).some(({ text }) => text === 'tenon'))
        throw new Unsafe('the name tenon is taken');
      const lists = new Set(settingsOf(source).map((object) => settingOf(source, object, 'plugins') ?? object));
      for (const list of lists) {
        if (ts.isArrayLiteralExpression(list)) source.prepend(list, 'tenon()');
        else if (ts.isObjectLiteralExpression(list)) source.prepend(list, 'plugins: [tenon()]');
        else throw new Unsafe('its plugins are computed');
      }
      addImport(source, specifier, isModule);
    },
  });
}

/** esbuild and Bun's bundler have no configuration file: a script calls them. */
function settingsInCalls(source: Source): ObjectLiteralExpression[] {
  const calls = source
    .find(ts.isCallExpression)
    .filter((call) => /(^|esbuild\W*\.|^Bun\.)(build|buildSync|context)$/.test(call.expression.getText()));
  if (calls.some((call) => call.expression.getText().endsWith('Sync'))) throw new Unsafe('buildSync takes no plugins');
  const settings = calls.flatMap((call) => call.arguments.slice(0, 1).flatMap((first) => objectsOf(source, first)));
  if (settings.length === 0) throw new Unsafe('it has no plain call of build or context');
  return settings;
}

function createConfig(project: Project, tool: string, host: string): void {
  const text = `import tenon from '@tenon/compiler/${host}';\n\nexport default { plugins: [tenon()] };\n`;
  project.create(`${tool}.config.mjs`, text, "it has Tenon's plugin");
}

function setUpVite(project: Project): void {
  const [vite, vitest] = [project.configsOf('vite'), project.configsOf('vitest')];
  for (const file of new Set([...vite, ...vitest])) {
    const inherits = vitest.includes(file) && new Source(file, project.read(file)).mentions('/vite.config');
    if (!inherits) addPlugin(project, file, 'vite');
  }
  if (vite.length === 0 && project.runs('vite')) createConfig(project, 'vite', 'vite');
  else if (vite.length + vitest.length === 0 && (project.dependsOn('vitest') || project.runs('vitest'))) {
    createConfig(project, 'vitest', 'vite');
  }
}

function setUpTsdown(project: Project): void {
  const files = project.configsOf('tsdown');
  for (const file of files) addPlugin(project, file, 'rollup');
  if (files.length > 0 || !project.runs('tsdown')) return;
  const what =
    'has the settings of tsdown, and cannot hold a plugin. Move them to tsdown.config.mjs, and run this again.';
  if (project.manifest.tsdown) project.leaveToUser('package.json', what);
  else createConfig(project, 'tsdown', 'rollup');
}

function setUpBuildScripts(project: Project): void {
  for (const file of project.filesInScripts(/(\S+\.[cm]?[jt]s)\b/g)) {
    const text = project.read(file);
    if (/(from |require\()['"]esbuild['"]/.test(text)) addPlugin(project, file, 'esbuild', settingsInCalls);
    else if (/\bBun\.build\(/.test(text)) addPlugin(project, file, 'bun', settingsInCalls);
  }
}

export function setUpBundlers(project: Project): void {
  setUpVite(project);
  for (const [tool, host] of Object.entries(NEED_A_CONFIG)) {
    for (const file of project.configsOf(tool)) addPlugin(project, file, host);
  }
  setUpTsdown(project);
  setUpBuildScripts(project);
}
