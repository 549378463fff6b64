/** Runs the searches that the calls of `discover()` in one file ask for. */
import { posix } from 'node:path';
import ts from 'typescript';
import type { DiscoverCall, Discovery, FoundClass, ImportStyle, Problem } from '../../facts/discovery';
import { memo } from '../../facts/memo';
import { unwrap } from '../syntax';
import { Cycles, type Import } from './cycles';
import { Marks, mayHaveDecorators, type MarkedClass } from './marks';
import { Names, outlineOf, specifierOf } from './names';
import { select, type Selection } from './paths';
import type { Workspace } from './workspace';

/** `calls` are to functions that are tagged `@tenonDiscover`. Undefined if none of them has anything to search. */
export function searchFor(
  calls: readonly ts.CallExpression[],
  checker: ts.TypeChecker,
  workspace: Workspace,
): Discovery | undefined {
  const searching = calls.filter(
    (call) => !call.arguments.length || call.arguments.some((arg) => isText(checker, arg)),
  );
  if (searching.length === 0) return undefined;
  return new Search(searching[0].getSourceFile(), checker, workspace).run(searching);
}

/** Whether an argument is meant as a path, even if it is no literal, or is one of a list. */
function isText(checker: ts.TypeChecker, argument: ts.Expression): boolean {
  if (ts.isStringLiteralLike(unwrap(argument))) return true;
  const type = checker.getTypeAtLocation(ts.isSpreadElement(argument) ? argument.expression : argument);
  const element = checker.isArrayLikeType(type) ? (type.getNumberIndexType() ?? type) : type;
  return (element.isUnion() ? element.types : [element]).some(({ flags }) => flags & ts.TypeFlags.StringLike);
}

class Search {
  private readonly workspace: Workspace;
  private readonly marks: Marks;
  private readonly cycles: Cycles;
  private readonly folders = new Set<string>();
  private readonly read = new Set<string>();
  private readonly classes = new Map<string, readonly MarkedClass[]>();
  /** By their place and message, since two paths can find one class. */
  private readonly problems = new Map<string, Problem>();

  constructor(
    private readonly caller: ts.SourceFile,
    private readonly checker: ts.TypeChecker,
    workspace: Workspace,
  ) {
    const noted = (file: string): string => (this.read.add(file), file);
    this.workspace = {
      ...workspace,
      textOf: (file) => (file === caller.fileName ? caller.text : workspace.textOf(noted(file))),
      parse: (file) => (file === caller.fileName ? caller : workspace.parse(noted(file))),
    };
    const names = new Names(this.workspace);
    this.marks = new Marks(names);
    this.cycles = new Cycles(this.workspace, names);
  }

  run(nodes: readonly ts.CallExpression[]): Discovery {
    const calls = nodes.map((node) => this.readCall(node));
    const imports = [...new Set(calls.flatMap(({ classes }) => classes.flatMap(({ file }) => file ?? [])))].sort();
    const routes = this.cycles.routesTo(this.caller.fileName, imports);
    for (const file of imports) if (routes.has(file)) this.refuseCycle(file, routes);

    // CommonJS runs imports where they stand, so one that follows the first call is of no use here.
    const { statements } = this.caller;
    const earlier = statements.filter(({ end }) => end <= Math.min(...nodes.map(({ pos }) => pos)));
    const isImport = (node: ts.Statement): boolean =>
      ts.isImportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      (ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined) ||
      (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression));
    return {
      calls,
      imports,
      importsAt: statements[earlier.findLastIndex(isImport) + 1].getStart(),
      requires: statements.some(ts.isImportEqualsDeclaration) && !statements.some(ts.isImportDeclaration),
      style: styleOf(this.caller),
      problems: [...this.problems.values()],
      searched: { folders: [...this.folders], files: [...this.read] },
    };
  }

  private report(file: ts.SourceFile, node: ts.Node, message: string, fix: string): void {
    const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
    const location = { file: file.fileName, line: line + 1, column: character + 1 };
    this.problems.set(JSON.stringify([location, message]), { message, fix, location });
  }

  private readCall(call: ts.CallExpression): DiscoverCall {
    const paths: string[] = [];
    const files = new Set(call.arguments.length ? [] : this.filesFor(undefined, nameOfCall(call)));
    for (const argument of call.arguments.filter((each) => isText(this.checker, each))) {
      const literal = unwrap(argument);
      if (ts.isStringLiteralLike(literal)) {
        paths.push(literal.text);
        for (const file of this.filesFor(literal.text, argument)) files.add(file);
      } else {
        const fix =
          "write each path out, as in discover('./orders'). To choose at run time, give the classes a profile.";
        this.report(
          this.caller,
          argument,
          'a path of discover() has to be a literal, since the search runs at compile time.',
          fix,
        );
      }
    }
    const classes = [...files]
      .sort()
      .flatMap((file) => this.classesIn(file).flatMap((each) => this.reach(file, each, call) ?? []));
    return { node: call, at: call.arguments.pos, paths, classes };
  }

  /** The files that a path finds a class in. */
  private filesFor(path: string | undefined, at: ts.Node): readonly string[] {
    if (path !== undefined && /^$|^[/!]|^\w:|\\/.test(path)) {
      const fix = "give a folder, file or glob relative to this file, with forward slashes, as in './orders'.";
      this.report(this.caller, at, `discover() cannot take the path '${path}'.`, fix);
      return [];
    }
    const selection = select(this.workspace, this.caller.fileName, path);
    this.folders.add(selection.folder);
    const files = selection.files.filter((file) => this.classesIn(file).length > 0);
    if (files.length === 0) {
      const [why, fix] = this.whyNothing(selection, path);
      this.report(this.caller, at, `discover(${path === undefined ? '' : `'${path}'`}) finds nothing: ${why}.`, fix);
    }
    return files;
  }

  private whyNothing(
    { folder, files, tests, foreign }: Selection,
    path: string | undefined,
  ): [why: string, fix: string] {
    const { show } = this.workspace;
    const hasClass = (file: string): boolean => this.classesIn(file).length > 0;
    const test = tests.find(hasClass);
    if (test)
      return [
        `${show(test)} has a marked class, but tests are left out`,
        'name the file or its test folder, with no wildcard.',
      ];
    const namespace = "import the package, and pass that: import * as billing from 'billing'; discover(billing).";
    if (foreign.length > 0) return [`${show(foreign[0])} belongs to another package`, namespace];
    if (files.length > 0) {
      const where =
        files.length === 1 ? show(files[0]) : `the ${files.length} files that it searches in ${show(folder)}`;
      return [
        `no class in ${where} is marked`,
        'put @Injectable() from @tenon/decorators on a class there, or change the path.',
      ];
    }
    const fix = 'check the path, which is relative to this file, and that the tsconfig includes the files.';
    return ['no file of the project matches', path?.startsWith('.') ? fix : `${fix} For a package: ${namespace}`];
  }

  private classesIn(file: string): readonly MarkedClass[] {
    const { workspace, marks } = this;
    return memo(this.classes, file, () =>
      mayHaveDecorators(workspace.textOf(file) ?? '') ? marks.classesIn(workspace.parse(file)!) : [],
    );
  }

  /** How the call can name a class. Undefined, with a problem, if it cannot. */
  private reach(path: string, { node, onlyProvides }: MarkedClass, call: ts.CallExpression): FoundClass | undefined {
    const file = this.workspace.parse(path)!;
    const local = node.name?.text ?? 'default';
    const refuse = (problem: string, fix: string): undefined =>
      void this.report(file, node.name ?? node, `${node.name?.text ?? 'a class with no name'} ${problem}.`, fix);
    if (onlyProvides)
      return refuse(
        'has a @Provides method, but no mark that makes discover() find it',
        'put @Injectable() on the class.',
      );
    if (!(file.statements as readonly ts.Node[]).includes(node)) {
      const fix =
        'declare it at the top level of its file; or pass it by value, as in discover([TheClass]), from a file that no path finds.';
      return refuse('is marked, but is not declared at the top level, so discover() cannot reach it', fix);
    }
    if (file !== this.caller) {
      const [name] = [...outlineOf(file).exports].find(([, target]) => target === local) ?? [];
      const problem = `is marked, but is not exported, so discover() in ${this.workspace.show(this.caller.fileName)} cannot import it`;
      return name === undefined ? refuse(problem, 'export it, or remove its mark.') : { file: path, name };
    }
    if (!node.name) return refuse('is marked in the file that calls discover()', 'give it a name.');
    if (node.end > call.pos && !ts.findAncestor(call, runsLater))
      return refuse(
        'is declared after the call of discover() that finds it',
        'move the call below the class, or into a function.',
      );
    const seen = this.checker.resolveName(local, call, ts.SymbolFlags.Value, false);
    if (!seen || !this.checker.getExportSymbolOfSymbol(seen).declarations?.includes(node))
      return refuse(
        'is hidden by another declaration of that name where discover() is called',
        'rename one of the two.',
      );
    return { name: local };
  }

  private refuseCycle(path: string, routes: ReadonlyMap<string, Import>): void {
    const { show } = this.workspace;
    const chain = [path];
    for (let step; (step = routes.get(chain.at(-1)!));) chain.push(step.target);
    const { file, statement } = routes.get(path)!;
    const caller = posix.basename(this.caller.fileName);
    this.report(
      file,
      statement,
      `discover() in ${show(this.caller.fileName)} finds a class in ${show(path)}, which imports it in turn: ${chain.map(show).join(' → ')}.`,
      `move the marked classes to a file that does not load ${caller}; or move what they need out of ${caller}; or, if that is only a type, write "import type".`,
    );
  }
}

function styleOf({ statements }: ts.SourceFile): ImportStyle {
  const example = statements.map(specifierOf).find((each) => each && /^\..*\/([^./]+|.+\.[jt]sx?)$/.test(each));
  if (!example || /\.jsx?$/.test(example)) return 'output';
  return /\.tsx?$/.test(example) ? 'source' : 'bare';
}

/** In a chain that spans lines, the place of a call is that of its method's name. */
function nameOfCall({ expression }: ts.CallExpression): ts.Node {
  return ts.isPropertyAccessExpression(expression) ? expression.name : expression;
}

/** Whether the code in a node waits until something calls it. */
function runsLater(node: ts.Node): boolean {
  const isField = ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static);
  return isField || ts.isFunctionLike(node);
}
