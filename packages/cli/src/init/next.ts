import type { ObjectLiteralExpression } from 'typescript';
import { ts } from '../typescript';
import type { Project } from './project';
import { exportedSettings, nameOf, settingOf, Unsafe } from './settings';
import type { Source } from './source';

const LOADER = '@tenon/compiler/loader';
const FILES = '*.{ts,tsx}';
const RULE = `'${FILES}': { loaders: ['${LOADER}'] }`;
const RESULT = "has Tenon's loader for Turbopack";

/** Whether `next` builds with Turbopack under these arguments. It is the default from version 16. */
export function usesTurbopack(project: Project, args: readonly string[]): boolean {
  const major = Number(/^[~^]?(\d+)/.exec(project.rangeOf('next') ?? '')?.[1] ?? 16);
  return major >= 16 ? !args.includes('--webpack') : args.some((arg) => /^--turbo(pack)?$/.test(arg));
}

function objectAt(source: Source, object: ObjectLiteralExpression, name: string): ObjectLiteralExpression | undefined {
  const value = settingOf(source, object, name);
  if (!value || ts.isObjectLiteralExpression(value)) return value;
  throw new Unsafe(`its setting ${name} is computed`);
}

function addRule(source: Source, settings: ObjectLiteralExpression): void {
  const rule = `${source.string(FILES)}: { loaders: [${source.string(LOADER)}] }`;
  const turbopack = objectAt(source, settings, 'turbopack');
  if (!turbopack) return source.prepend(settings, `turbopack: { rules: { ${rule} } }`);
  const rules = objectAt(source, turbopack, 'rules');
  if (!rules) return source.prepend(turbopack, `rules: { ${rule} }`);
  if (rules.properties.some((other) => /\btsx?\b/.test(nameOf(other) ?? 'ts'))) {
    throw new Unsafe('it may have a rule for TypeScript already');
  }
  source.prepend(rules, rule);
}

export function setUpNext(project: Project): void {
  const files = project.configsOf('next');
  for (const file of files) {
    project.edit(file, {
      result: RESULT,
      lines: [`turbopack: { rules: { ${RULE} } }`],
      isDone: (source) => source.mentions(LOADER),
      apply: (source) => exportedSettings(source).forEach((settings) => addRule(source, settings)),
    });
  }
  if (files.length === 0 && project.runs('next')) {
    project.create('next.config.mjs', `export default {\n  turbopack: { rules: { ${RULE} } },\n};\n`, `it ${RESULT}`);
  }
}
