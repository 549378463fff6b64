// bunfig.toml. Bun has one list of files to load first for `bun run`, and another for `bun test`.
import type { Project } from './project';
import { Unsafe } from './settings';

const FILE = 'bunfig.toml';
const PLUGIN = '"@tenon/compiler/bun"';
const PRELOAD = `preload = [${PLUGIN}]`;
const RESULT = "has Tenon's plugin for bun run and bun test";

const RUNS_TYPESCRIPT = /\bbun\s+(?:--\S+\s+)*(?:test\b|(?!build\b|x\b)[^&|;]*\.[cm]?tsx?\b)/;

/** The lines of one table with the plugin first in its `preload`. `add` places the setting, if the table lacks it. */
function withPreload(table: string, add: (table: string) => string): string {
  const setting = /^([ \t\ufeff]*["']?preload["']?[ \t]*=[ \t]*)(\[|"[^"\n]*"|'[^'\n]*')?/m;
  const [, name, value] = setting.exec(table) ?? [];
  if (name === undefined) return add(table);
  if (/["']@tenon\/compiler\/(bun|register)["']/.test(table.replace(/#.*/g, ''))) return table;
  if (!value) throw new Unsafe('its preload is neither a list nor a path');
  return table.replace(setting, () => (value === '[' ? `${name}[${PLUGIN}, ` : `${name}[${PLUGIN}, ${value}]`));
}

function addPlugin(text: string): string {
  if (/"""|'''/.test(text)) throw new Unsafe('it has a string of several lines');
  if (/\r(?!\n)/.test(text)) throw new Unsafe('its lines end in a carriage return alone, which TOML forbids');
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const [mark] = /^\ufeff?/.exec(text)!;
  const [top, ...tables] = `\n${text.slice(mark.length)}`.split(/(?<=\n)(?=[ \t]*\[+[^,\]\n]+\]+[ \t]*(?:#.*)?\r?$)/m);
  if (/^\s*["']?test["']?\s*[.=]/m.test(top)) throw new Unsafe('its settings for tests are not under [test]');
  const isTest = (table: string): boolean => /^\s*\[\s*["']?test["']?\s*\]/.test(table);
  const edited = [
    withPreload(top.slice(1), (lines) => PRELOAD + newline + (lines || (tables.length > 0 ? newline : ''))),
    ...tables.map((table) =>
      isTest(table) ? withPreload(table, (lines) => lines.replace(/^.*/, `$&${newline}${PRELOAD}`)) : table,
    ),
  ].join('');
  if (tables.some(isTest)) return mark + edited;
  return mark + [edited.replace(/\r?\n$/, ''), '', '[test]', PRELOAD, ''].join(newline);
}

export function setUpBun(project: Project): void {
  const usesBun =
    project.dependsOn('@types/bun') ||
    project.dependsOn('bun-types') ||
    project.scripts.some(([, script]) => RUNS_TYPESCRIPT.test(script));
  if (!usesBun) return;
  if (project.has(FILE)) project.editText(FILE, { result: RESULT, lines: [PRELOAD, '[test]', PRELOAD] }, addPlugin);
  else project.create(FILE, addPlugin(''), `it ${RESULT}`);
}
