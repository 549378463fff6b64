// NestJS's command line: `nest build` and `nest start` keep their aliases, assets and other plugins.
import type { ObjectLiteralExpression } from 'typescript';
import { ts } from '../typescript';
import type { Project } from './project';
import { exportedSettings, objectsOf, settingOf, Unsafe } from './settings';
import { Source } from './source';

const PLUGIN = '@tenon/compiler/nest';
/** In the order in which NestJS looks for them. */
const CONFIGS = ['nest-cli.json', '.nest-cli.json'];
const COMMAND = /\bnest(?:\.js)? (?:build|start)\b/;
/** These builders compile with swc, which runs no plugin of NestJS's and reads no types. */
const BUILDERS_WITHOUT_TYPES = ['swc', 'rspack'];

function objectAt(source: Source, object: ObjectLiteralExpression, name: string): ObjectLiteralExpression | undefined {
  const value = settingOf(source, object, name);
  return value && objectsOf(source, value)[0];
}

/** The `compilerOptions` of each project of a monorepo. A setting there replaces the one at the top. */
function optionsOfProjects(source: Source): ObjectLiteralExpression[] {
  const projects = objectAt(source, exportedSettings(source)[0], 'projects')?.properties ?? [];
  return [...projects]
    .filter(ts.isPropertyAssignment)
    .flatMap(({ initializer }) => objectAt(source, objectsOf(source, initializer)[0], 'compilerOptions') ?? []);
}

/** The `compilerOptions` whose `plugins` are in force somewhere, and lack Tenon's. */
function optionsToChange(source: Source): (ObjectLiteralExpression | undefined)[] {
  const top = objectAt(source, exportedSettings(source)[0], 'compilerOptions');
  const own = optionsOfProjects(source).filter((options) => settingOf(source, options, 'plugins'));
  return [top, ...own].filter(
    (options) => !options || !settingOf(source, options, 'plugins')?.getText().includes(PLUGIN),
  );
}

function addPlugin(source: Source): void {
  const entry = source.string(PLUGIN);
  for (const options of optionsToChange(source)) {
    const plugins = options && settingOf(source, options, 'plugins');
    if (!options) source.prepend(exportedSettings(source)[0], `"compilerOptions": { "plugins": [${entry}] }`);
    else if (!plugins) source.prepend(options, `"plugins": [${entry}]`);
    else if (ts.isArrayLiteralExpression(plugins)) source.prepend(plugins, entry);
    else throw new Unsafe('its plugins are not a list');
  }
}

function refuseBuilder(project: Project, file: string, what: string, builder: string, change: string): void {
  const lines = [change, ...(builder === 'rspack' ? ['or, for a bundle, use the builder "webpack"'] : [])];
  const why = `the builder "${builder}", which runs no plugin, so the app would get no metadata. To build with Tenon:`;
  project.leaveToUser(file, `${what} ${why}`, lines);
}

function checkBuilders(project: Project, files: readonly string[]): void {
  for (const file of files) {
    const settings = new Source(file, project.read(file)).find(ts.isPropertyAssignment);
    for (const builder of BUILDERS_WITHOUT_TYPES) {
      const isChosen = settings.some(
        ({ name, initializer }) => name.getText() === '"builder"' && initializer.getText().includes(`"${builder}"`),
      );
      if (isChosen) refuseBuilder(project, file, 'has', builder, 'set "builder": "tsc"');
    }
  }
  for (const [name, script] of project.scripts) {
    const [flag, builder] = (COMMAND.test(script) && /(?:-b|--builder)[ =](swc|rspack)\b/.exec(script)) || [];
    if (flag) refuseBuilder(project, 'package.json', `has the script "${name}" with`, builder!, `remove ${flag}`);
  }
}

export function setUpNest(project: Project): void {
  const given = project.filesInScripts(/\bnest (?:build|start) (?:[^&|;]* )?(?:--config|-c)[ =](\S+)/g);
  const files = [...new Set([...CONFIGS.filter((file) => project.has(file)).slice(0, 1), ...given])];
  for (const file of files) {
    project.edit(file, {
      result: "has Tenon's plugin for nest build and nest start",
      lines: [`"compilerOptions": { "plugins": ["${PLUGIN}"] }`],
      isDone: (source) => optionsToChange(source).length === 0,
      apply: addPlugin,
    });
  }
  if (files.length === 0 && project.scripts.some(([, script]) => COMMAND.test(script))) {
    const text = `${JSON.stringify({ compilerOptions: { plugins: [PLUGIN] } }, null, 2)}\n`;
    project.create('nest-cli.json', text, "it has Tenon's plugin for nest build and nest start");
  }
  checkBuilders(project, files);
}
