import MagicString from 'magic-string';
import type { ArrayLiteralExpression, Diagnostic, Node, ObjectLiteralExpression, SourceFile } from 'typescript';
import { ts } from '../typescript';

/** A script or JSON file, and edits to it that follow its style and leave every other byte alone. */
export class Source {
  readonly tree: SourceFile;
  readonly isJson: boolean;
  private readonly edits: MagicString;
  /** The lists that were empty, and have been given an item. */
  private readonly filled = new Set<Node>();
  private readonly newline: string;
  private readonly quote: string;

  constructor(
    readonly name: string,
    readonly original: string,
  ) {
    this.isJson = name.endsWith('.json');
    this.tree = ts.createSourceFile(name, original, ts.ScriptTarget.Latest, true);
    this.edits = new MagicString(original);
    this.newline = original.includes('\r\n') ? '\r\n' : '\n';
    this.quote = this.isJson ? '"' : (this.find(ts.isStringLiteral)[0]?.getText()[0] ?? "'");
  }

  get text(): string {
    return this.edits.toString();
  }

  /** The first syntax error, with its place. */
  get fault(): string | undefined {
    const [first] = (this.tree as SourceFile & { parseDiagnostics: Diagnostic[] }).parseDiagnostics;
    if (!first) return undefined;
    const { line, character } = this.tree.getLineAndCharacterOfPosition(first.start ?? 0);
    return `${this.name}:${line + 1}:${character + 1}: ${ts.flattenDiagnosticMessageText(first.messageText, ' ')}`;
  }

  find<T extends Node>(test: (node: Node) => node is T): T[] {
    const found: T[] = [];
    const visit = (node: Node): void => {
      if (test(node)) found.push(node);
      node.forEachChild(visit);
    };
    visit(this.tree);
    return found;
  }

  /** Whether a string in the code holds this text. Comments don't count. */
  mentions(text: string): boolean {
    return this.find(ts.isStringLiteralLike).some((literal) => literal.text.includes(text));
  }

  string(value: string): string {
    const json = JSON.stringify(value);
    return this.quote === '"' || /['"]/.test(value) ? json : `'${json.slice(1, -1)}'`;
  }

  key(name: string): string {
    return this.isJson ? this.string(name) : name;
  }

  replace(node: Node, text: string): void {
    this.edits.update(node.getStart(), node.end, text);
  }

  wrap(node: Node, before: string, after: string): void {
    this.edits.appendRight(node.getStart(), before).prependLeft(node.end, after);
  }

  /** Makes the text a list's first item, on a line of its own if the others have one. */
  prepend(list: ObjectLiteralExpression | ArrayLiteralExpression, text: string): void {
    const isObject = ts.isObjectLiteralExpression(list);
    const [first] = isObject ? list.properties : list.elements;
    const open = list.getStart() + 1;
    if (!first) {
      if (this.filled.has(list)) this.edits.prependLeft(open, ` ${text},`);
      else this.edits.appendLeft(open, isObject ? ` ${text} ` : text);
      this.filled.add(list);
      return;
    }
    // Above the first item's comments, which stay with that item.
    const start = ts.getLeadingCommentRanges(this.original, open)?.[0].pos ?? first.getStart();
    const indent = /\n([ \t]*)$/.exec(this.original.slice(open, start))?.[1];
    this.edits.appendLeft(start, `${text},${indent === undefined ? ' ' : this.newline + indent}`);
  }

  /** Adds a statement, given without its semicolon, under the line of `after` or else before the first statement. */
  addStatement(text: string, after: Node | undefined): void {
    const line = text + (this.tree.statements.some((statement) => statement.getText().endsWith(';')) ? ';' : '');
    if (after) {
      const end = ts.getTrailingCommentRanges(this.original, after.end)?.at(-1)?.end ?? after.end;
      this.edits.appendLeft(end, this.newline + line);
    } else {
      const start = this.tree.statements[0].getStart(this.tree, true);
      this.edits.appendLeft(start, line + this.newline + this.newline);
    }
  }
}
