/** Parsed files, kept between programs. Parsing is most of what a program costs. */
import ts from 'typescript';
import { Disk } from '../cache/disk';
import { memo } from '../facts/memo';

interface Entry {
  /** One for each set of options that changes how a file is parsed or bound. */
  readonly parsed: Map<string, ts.SourceFile>;
  readonly text: string | undefined;
}

export class Files {
  private readonly entries = new Map<string, Entry>();

  constructor(readonly disk = new Disk()) {}

  /** Counts changes, so that a program can tell whether it is current. */
  get version(): number {
    return this.disk.version;
  }

  textOf(file: string): string | undefined {
    return this.disk.text(file);
  }

  parse(file: string, options: ts.CreateSourceFileOptions, variant: string): ts.SourceFile | undefined {
    const { text, parsed } = this.entryOf(file);
    const key = `${variant} ${options.languageVersion} ${options.impliedNodeFormat}`;
    if (text === undefined || parsed.has(key)) return parsed.get(key);
    // JSDoc matters only where a `{@link}` keeps a name from counting as unused, and so not in installed declarations.
    const { ParseNone, ParseForTypeErrors } = ts.JSDocParsingMode;
    const jsDocParsingMode = /\/node_modules\/.*\.d\.[cm]?ts$/.test(file) ? ParseNone : ParseForTypeErrors;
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
    this.disk.overrideText(file, text);
  }

  /** Looks at the disk again. */
  refresh(): void {
    this.disk.refresh();
  }

  private entryOf(file: string): Entry {
    const text = this.textOf(file);
    const known = this.entries.get(file);
    if (known && known.text === text) return known;
    const entry: Entry = { text, parsed: new Map() };
    this.entries.set(file, entry);
    return entry;
  }
}

const shared = new WeakMap<Disk, Files>();

/** The parsed files that all programs on one view of the disk share. */
export function filesOn(disk: Disk): Files {
  return memo(shared, disk, () => new Files(disk));
}
