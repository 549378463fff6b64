import type { Expression, ObjectLiteralExpression } from 'typescript';
import { ts } from '../typescript';
import type { Project } from './project';
import { exportedSettings, nameOf, objectsOf, settingOf, Unsafe, valueOf } from './settings';
import type { Source } from './source';
import { optionsOf } from './tsc';

const TRANSFORMER = '@tenon/compiler/jest';
const PATTERN = '\\.[cm]?tsx?$';
const BABEL_FILES = ['.babelrc', '.babelrc.json', 'babel.config.js', 'babel.config.cjs', 'babel.config.json'];

const isTsJest = (node: Expression | undefined): boolean =>
  !!node && ts.isStringLiteral(node) && node.text === 'ts-jest';

function transformer(source: Source, typeCheck: boolean): string {
  const name = source.string(TRANSFORMER);
  return typeCheck ? `[${name}, { ${source.key('typeCheck')}: true }]` : name;
}

/** Whether ts-jest checks types under these settings, which Tenon's transformer does only if it is told to. */
function checksTypes(settings: string, tsconfig = 'tsconfig.json'): boolean {
  const optsOut = /\bdiagnostics\W*:\s*false|\bisolatedModules\W*:\s*true/.test(settings);
  return !optsOut && !optionsOf(tsconfig.replace('<rootDir>', '.')).isolatedModules;
}

/** Tenon's transformer runs ts-jest itself, and hands its options on. Says whether the entry was one of ts-jest. */
function replaceTsJest(source: Source, entry: Expression): boolean {
  const [name, options] = ts.isArrayLiteralExpression(entry) ? entry.elements : [entry];
  if (!isTsJest(name)) return false;
  if (!options) {
    source.replace(entry, transformer(source, checksTypes(source.tree.text)));
    return true;
  }
  source.replace(name, source.string(TRANSFORMER));
  const tsconfig = settingOf(source, objectsOf(source, options)[0], 'tsconfig');
  if (tsconfig && !ts.isStringLiteral(tsconfig)) throw new Unsafe("ts-jest's tsconfig is not the name of a file");
  const lifted = tsconfig ? `${source.key('tsconfig')}: ${tsconfig.getText()}, ` : '';
  const checks = checksTypes(valueOf(source, options).getText(), tsconfig?.text)
    ? `${source.key('typeCheck')}: true, `
    : '';
  source.wrap(options, `{ ${checks}${lifted}${source.key('tsJest')}: `, ' }');
  return true;
}

function addTransform(source: Source, settings: ObjectLiteralExpression, usesBabel: boolean): void {
  // A preset brings ts-jest by name, or from a function that the file imports.
  const text = source.isJson ? settings.getText() : source.tree.text;
  const hadChecks = /["']ts-jest["'/]/.test(text) && checksTypes(text);
  const entry = `${source.string(PATTERN)}: ${transformer(source, hadChecks)}`;
  const transform = settingOf(source, settings, 'transform');
  if (source.find(ts.isPropertyAssignment).some(({ name }) => /^\W?projects\W?$/.test(name.getText()))) {
    throw new Unsafe('each of its projects needs the line');
  }
  // With this, `jest --watch` follows `import type` too.
  const extractor = `${source.key('dependencyExtractor')}: ${source.string(TRANSFORMER)}`;
  const known = settings.properties.some(
    (other) => ts.isSpreadAssignment(other) || nameOf(other) === 'dependencyExtractor',
  );
  if (!known) source.prepend(settings, extractor);
  if (!transform) {
    // A transform takes the place of jest's default, but is merged with a preset's.
    const babel =
      usesBabel && !settingOf(source, settings, 'preset')
        ? `, ${source.string('\\.jsx?$')}: ${source.string('babel-jest')}`
        : '';
    return source.prepend(settings, `${source.key('transform')}: { ${entry}${babel} }`);
  }
  if (!ts.isObjectLiteralExpression(transform)) throw new Unsafe('its transform is computed');
  const entries = transform.properties.filter(ts.isPropertyAssignment);
  const replaced = entries.filter(({ initializer }) => replaceTsJest(source, initializer));
  // The first pattern that matches wins.
  if (replaced.length === 0) source.prepend(transform, entry);
}

export function setUpJest(project: Project): void {
  const usesBabel = project.manifest.babel !== undefined || BABEL_FILES.some((file) => project.has(file));
  const files = [...project.configsOf('jest'), ...(typeof project.manifest.jest === 'object' ? ['package.json'] : [])];
  for (const file of new Set(files)) {
    project.edit(file, {
      result: "has Tenon's transformer for jest",
      lines: [`"transform": ${JSON.stringify({ [PATTERN]: TRANSFORMER })}`],
      isDone: (source) => source.mentions(TRANSFORMER),
      apply(source) {
        const exported = exportedSettings(source);
        const all = file === 'package.json' ? objectsOf(source, settingOf(source, exported[0], 'jest')!) : exported;
        for (const settings of all) addTransform(source, settings, usesBabel);
      },
    });
  }
  if (files.length === 0 && (project.dependsOn('jest') || project.runs('jest'))) {
    const transform = { [PATTERN]: TRANSFORMER, ...(usesBabel && { '\\.jsx?$': 'babel-jest' }) };
    // Under NodeNext an import ends in `.js`, and jest would look for that file and not for its source.
    const moduleNameMapper = { '^(\\.{1,2}/.*)\\.js$': '$1' };
    const text = `${JSON.stringify({ dependencyExtractor: TRANSFORMER, transform, moduleNameMapper }, null, 2)}\n`;
    project.create('jest.config.json', text, "it has Tenon's transformer");
  }
}
