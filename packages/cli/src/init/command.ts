import { existsSync, readdirSync } from 'node:fs';
import { visible } from '../text';
import { setUpBun } from './bun';
import { setUpBundlers } from './bundlers';
import { setUpJest } from './jest';
import { setUpNest } from './nest';
import { setUpNext } from './next';
import { isSource } from './programs';
import { Project, type Step } from './project';
import { setUpScripts } from './scripts';
import { Source } from './source';

const INSTALLERS = {
  'pnpm-lock.yaml': 'pnpm add',
  'yarn.lock': 'yarn add',
  'bun.lock': 'bun add',
  'bun.lockb': 'bun add',
};

function hasSources(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? !/^(\..*|node_modules|dist)$/.test(entry.name) && hasSources(`${folder}/${entry.name}`)
      : isSource(entry.name),
  );
}

const hasWorkspaces = (project: Project): boolean =>
  Boolean(project.manifest.workspaces) ||
  (project.has('pnpm-workspace.yaml') && /^\W?packages\W?:/m.test(project.read('pnpm-workspace.yaml')));

function reportWorkspaces(project: Project): void {
  const file = project.manifest.workspaces ? 'package.json' : 'pnpm-workspace.yaml';
  const what = 'lists workspaces. Run tenon init in each one that uses a container.';
  if (hasWorkspaces(project)) project.leaveToUser(file, what);
}

/** Tenon needs no compiler option, so a tsconfig that is there stays as it is. */
function setUpTsconfig(project: Project): void {
  const file = 'tsconfig.json';
  if (project.has(file)) {
    const { fault } = new Source(file, project.read(file));
    if (fault) project.leaveToUser(file, 'has a syntax error:', [fault]);
    return;
  }
  // Next.js writes the tsconfig that it needs.
  if (hasWorkspaces(project) || project.runs('next')) return;
  const rootDir = existsSync('src') || !hasSources('.') ? 'src' : '.';
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    sourceMap: true,
    rootDir,
    outDir: 'dist',
    ...(project.dependsOn('@types/node') && { types: ['node', ...(project.dependsOn('@types/jest') ? ['jest'] : [])] }),
  };
  const text = `${JSON.stringify({ compilerOptions, ...(rootDir === 'src' && { include: ['src'] }) }, null, 2)}\n`;
  project.create(file, text, `it compiles ${rootDir === 'src' ? 'src' : 'this folder'} to dist`);
}

function askForPackages(project: Project): void {
  // An install from git brings every package, under this name.
  if (project.dependsOn('tenon')) return;
  const install = Object.entries(INSTALLERS).find(([lock]) => project.has(lock))?.[1] ?? 'npm install';
  const missing = (flag: string, ...names: string[]): string[] => {
    const absent = names.map((name) => `@tenon/${name}`).filter((name) => !project.dependsOn(name));
    return absent.length > 0 ? [`${install} ${flag}${absent.join(' ')}`] : [];
  };
  const lines = [...missing('', 'core'), ...missing('-D ', 'cli', 'compiler')];
  if (lines.length > 0) project.leaveToUser('package.json', 'lacks packages:', lines);
}

function endingOf(steps: readonly Step[], dryRun: boolean): string | undefined {
  if (steps.length === 0)
    return 'No script or configuration here compiles TypeScript, so no build was set up. Build with "tenon build".';
  if (steps.some(({ state }) => state === 'changed')) return dryRun ? 'Nothing was written.' : undefined;
  return steps.every(({ state }) => state === 'done') ? 'Nothing to change.' : undefined;
}

function summaryOf(steps: readonly Step[], dryRun: boolean): string {
  const headings = { changed: dryRun ? 'Would change' : 'Changed', done: 'Already set up', manual: 'Left for you' };
  const blocks = Object.entries(headings).flatMap(([state, heading]) => {
    const lines = steps
      .filter((step) => step.state === state)
      .flatMap(({ file, what, lines = [] }) => [`  ${file} ${what}`, ...lines.map((line) => `    ${line}`)]);
    return lines.length > 0 ? [[`${heading}:`, ...lines.map(visible)].join('\n')] : [];
  });
  return [
    ...blocks,
    endingOf(steps, dryRun),
    'Run a file with "tenon run FILE", and check its wiring with "tenon check FILE".',
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** `tenon init`: puts Tenon's compiler into each tool that the project in the working folder uses. */
export function init({ dryRun }: { readonly dryRun: boolean }): number {
  const project = new Project();
  const tools = [setUpTsconfig, setUpNest, setUpJest, setUpBundlers, setUpNext, setUpBun];
  for (const setUp of [...tools, setUpScripts, reportWorkspaces, askForPackages]) setUp(project);
  if (!dryRun) project.save();
  console.log(summaryOf(project.steps, dryRun));
  return 0;
}
