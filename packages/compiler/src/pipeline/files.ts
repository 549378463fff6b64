/** Parsed files, kept between programs. Parsing is most of what a program costs. */
import { statSync } from 'node:fs';
import ts from 'typescript';

interface Entry {
  readonly stamp: string;
  /** One for each set of options that changes how a file is parsed or bound. */
  readonly parsed: Map<string, ts.SourceFile>;
  readonly text: string | undefined;
}

export function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return '';
  }
}

export class Files {
  private readonly entries = new Map<string, Entry>();
  /** Counts changes, so that a program can tell whether it is current. */
  version = 0;

  textOf(file: string): string | undefined {
    return this.entryOf(file).text;
  }

  parse(file: string, options: ts.CreateSourceFileOptions, variant: string): ts.SourceFile | undefined {
    const { text, parsed } = this.entryOf(file);
    const key = `${variant} ${options.languageVersion} ${options.impliedNodeFormat}`;
    if (text === undefined || parsed.has(key)) return parsed.get(key);
    const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
    const source = ts.createSourceFile(file, text, { ...options, jsDocParsingMode });
    parsed.set(key, source);
    return source;
  }

  /** Any parse of the file, for reading its syntax. */
  syntaxOf(file: string): ts.SourceFile | undefined {
    const [known] = this.entryOf(file).parsed.values();
    return known ?? this.parse(file, { languageVersion: ts.ScriptTarget.Latest }, 'syntax');
  }

  /** Takes a file's text from a tool, which may have changed it, or have seen a newer one. */
  set(file: string, text: string): void {
    if (this.textOf(file) === text) return;
    this.entries.set(file, { stamp: stampOf(file), text, parsed: new Map() });
    this.version++;
  }

  /** Forgets the files that changed on disk, and returns their names. */
  refresh(): string[] {
    const changed = [...this.entries].filter(([file, { stamp }]) => stampOf(file) !== stamp).map(([file]) => file);
    for (const file of changed) this.entries.delete(file);
    if (changed.length > 0) this.version++;
    return changed;
  }

  private entryOf(file: string): Entry {
    let entry = this.entries.get(file);
    if (!entry)
      this.entries.set(file, (entry = { stamp: stampOf(file), text: ts.sys.readFile(file), parsed: new Map() }));
    return entry;
  }
}
