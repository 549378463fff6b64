// Turns the code blocks of pages into programs, and compiles and runs them. docs/contributing.md has the conventions.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Block, type Page, root } from './pages';

type Mode = 'standard' | 'legacy' | 'plain';

export interface Sample {
  where: string;
  mode: Mode;
  entry: string;
  /** The entry, and the files named earlier on the page. Each is made of one or more blocks. */
  files: Map<string, Block[]>;
  continues?: Sample;
  output?: string;
  throws?: string;
  /** If present, the error need only have this code. */
  throwsCode?: string;
}

const LANGUAGES: Record<string, string> = { ts: 'ts', typescript: 'ts', js: 'js', javascript: 'js' };
const QUOTED_ONLY = /^(json[c5]?|[jt]sx|[cm][jt]s)$/;

/** The programs of a page. Throws on a block that would otherwise go unchecked. */
export function samplesOf(page: Page): Sample[] {
  const samples: Sample[] = [];
  const named = new Map<string, Block[]>();
  for (const block of page.blocks.filter(({ from }) => !from)) {
    const { where, language, words } = block;
    const previous = samples.at(-1);
    const unknown = words.find((word) => !/^(continue|legacy|output|throws|file=.+)$/.test(word));
    if (unknown) throw new Error(`${where}: "${unknown}" means nothing on a code block.`);

    const result = words.find((word) => word === 'output' || word === 'throws');
    if (result) {
      if (!previous || previous[result] !== undefined)
        throw new Error(`${where}: no sample comes before this ${result}.`);
      previous[result] = block.text;
    } else if (QUOTED_ONLY.test(language)) {
      throw new Error(`${where}: name the tested file that this block quotes, with <!-- from: PATH -->.`);
    } else if (LANGUAGES[language]) {
      const continues = words.includes('continue') ? previous : undefined;
      if (words.includes('continue') && !previous) throw new Error(`${where}: there is no sample to continue.`);
      const name = words.find((word) => word.startsWith('file='))?.slice(5);
      const entry = name ?? continues?.entry ?? `main.${LANGUAGES[language]}`;
      const blocks = [...(continues?.files.get(continues.entry) ?? []), block];
      const mode = LANGUAGES[language] === 'js' ? 'plain' : words.includes('legacy') ? 'legacy' : continues?.mode;
      if (name || named.has(entry)) named.set(entry, blocks);
      samples.push({ where, mode: mode ?? 'standard', entry, files: new Map(named).set(entry, blocks), continues });
    }
  }
  return samples;
}

const escape = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** Whether the block's lines stand in the file in this order, with gaps only where the block has `// …`. */
export function isQuoted(block: string, file: string) {
  const squeeze = (text: string) => text.replace(/\s+/g, ' ').trim();
  const parts = block.split(/^\s*\/\/ …$/m).map((part) => escape(squeeze(part)));
  return new RegExp(parts.join('.*')).test(squeeze(file));
}

function differs(expected: string, actual: string) {
  const tidy = (text: string) => text.replace(/[ \t\r]+$/gm, '').trim();
  return !new RegExp(`^${escape(tidy(expected)).replaceAll('…', '.*')}$`).test(tidy(actual));
}

function node(args: string[], cwd: string, timeout: number) {
  return new Promise<{ failed: boolean; timedOut: boolean; stdout: string; stderr: string }>((resolve) => {
    const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
    execFile(process.execPath, args, { cwd, env, timeout, killSignal: 'SIGKILL' }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, timedOut: error?.killed === true, stdout, stderr }),
    );
  });
}

function write(file: string, text: string) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

const textOf = (blocks: Block[]) => blocks.map((block) => `${block.text}\n`).join('');

/** The files that the entry imports, directly or not. `discover()` can find any of them. */
function filesOf({ entry, files }: Sample) {
  const used = new Set([entry]);
  for (const name of used) {
    const text = textOf(files.get(name)!);
    const searches = text.includes('discover()');
    for (const other of files.keys())
      if (searches || text.includes(`/${other.replace(/^.*\/|\w+$/g, '')}`)) used.add(other);
  }
  return [...files].filter(([name]) => used.has(name));
}

function lineInPage(blocks: Block[], line: number) {
  for (const block of blocks) {
    const length = block.text.split('\n').length;
    if (line <= length) return block.where.replace(/\d+$/, String(block.line + line));
    line -= length;
  }
  return blocks[0].where;
}

/** One `tenon build` for all the samples of a mode. Gives the compiler's complaints about each. */
async function compile(project: string, samples: Sample[]) {
  const compilerOptions = {
    rootDir: '.',
    outDir: 'out',
    isolatedModules: false,
    noImplicitOverride: false,
    experimentalDecorators: samples[0].mode === 'legacy',
  };
  write(join(project, 'tsconfig.json'), JSON.stringify({ extends: join(root, 'tsconfig.base.json'), compilerOptions }));
  const build = await node([join(root, 'packages/cli/bin/tenon.js'), 'build'], project, 240_000);
  const faults = new Map<Sample, string>();
  if (!build.failed) return faults;

  const report = build.stdout + build.stderr;
  for (const [, index, name, line, message] of report.matchAll(
    /^sample(\d+)\/(.+?)[(:](\d+)[,:]\d+\)?(.*(?:\n .*)*)/gm,
  )) {
    const sample = samples[Number(index)];
    const fault = `${lineInPage(sample.files.get(name)!, Number(line))}${message}\n`;
    faults.set(sample, (faults.get(sample) ?? '') + fault);
  }
  if (faults.size === 0) for (const sample of samples) faults.set(sample, `tenon build failed:\n${report}`);
  return faults;
}

// Prints only the message of an uncaught error, which is what a page shows.
const REPORT_ERROR = `process.on('uncaughtException', (error) => { console.error(error.message); process.exit(1); });`;

async function execute(sample: Sample, dir: string, project: string) {
  const report = sample.throws === undefined ? [] : ['--import', pathToFileURL(join(project, 'report.mjs')).href];
  const run = await node([...report, sample.entry.replace(/ts$/, 'js')], dir, 60_000);
  // A reader would have each sample in a project of its own.
  const relocate = (text: string) => text.replace(/\bsample\d+\//g, '');
  return { ...run, stdout: relocate(run.stdout), stderr: relocate(run.stderr) };
}

function isExpected({ throws, throwsCode }: Sample, message: string) {
  return throwsCode
    ? message.split('\n').some((line) => line.startsWith(`${throwsCode}: `))
    : !differs(throws!, message);
}

function judge(sample: Sample, run: Awaited<ReturnType<typeof node>>, printedBefore: string) {
  if (run.timedOut) return 'It did not end by itself.';
  if (sample.throws === undefined && run.failed) return `It failed:\n${run.stderr}`;
  if (sample.throws !== undefined && !run.failed) return 'It did not throw.';
  if (sample.throws !== undefined && !isExpected(sample, run.stderr)) return `It threw:\n${run.stderr}`;
  const printed = run.stdout
    .split('\n')
    .slice(printedBefore.split('\n').length - 1)
    .join('\n');
  if (sample.output !== undefined && differs(sample.output, printed)) return `It printed:\n${printed}`;
  return undefined;
}

async function checkMode(project: string, samples: Sample[], faults: Map<Sample, string>) {
  write(join(project, 'package.json'), JSON.stringify({ name: 'app', type: 'module' }));
  write(join(project, 'report.mjs'), REPORT_ERROR);
  samples.forEach((sample, index) => {
    for (const [name, blocks] of filesOf(sample)) write(join(project, `sample${index}`, name), textOf(blocks));
  });
  const compiled = samples[0].mode !== 'plain';
  if (compiled) for (const [sample, fault] of await compile(project, samples)) faults.set(sample, fault);

  const runs = new Map<Sample, Awaited<ReturnType<typeof node>>>();
  const queue = samples.entries();
  const worker = async () => {
    for (const [index, sample] of queue) {
      if (faults.has(sample)) continue;
      runs.set(sample, await execute(sample, join(project, compiled ? 'out' : '', `sample${index}`), project));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  for (const [sample, run] of runs) {
    const fault = judge(sample, run, (sample.continues && runs.get(sample.continues)?.stdout) ?? '');
    if (fault) faults.set(sample, fault);
  }
}

/** Compiles and runs the samples against the built packages, and says what is wrong with those that fail. */
export async function checkSamples(samples: Sample[]) {
  const faults = new Map<Sample, string>();
  // Inside the repository, so that the samples find its node_modules.
  mkdirSync(join(root, '.cache'), { recursive: true });
  const dir = mkdtempSync(join(root, '.cache/samples-'));
  try {
    const modes = [...new Set(samples.map(({ mode }) => mode))];
    await Promise.all(
      modes.map((mode) =>
        checkMode(
          join(dir, mode),
          samples.filter((s) => s.mode === mode),
          faults,
        ),
      ),
    );
  } finally {
    rmSync(dir, { recursive: true });
  }
  return faults;
}

export const readQuoted = (block: Block) => readFileSync(join(root, block.from!), 'utf8');
