/** Finds the calls in a project that use a container, for `tenon check` to plan. */
import ts from 'typescript';
import type { LocationFact, TypeFact } from '../../facts/metadata';
import type { Use, Uses } from '../../facts/uses';
import type { Reader } from '../reader';
import { symbolAt, tagsOf, unwrap } from '../syntax';
import { calleeExpression, calleeOf, makesContainer, receiverOf, registers, resolves, type Callee } from './callees';
import { guardOf } from './guards';
import { Keys, wrap } from './keys';
import { needsOfClass, needsOfFunction } from './needs';
import { Origins } from './origins';

interface Call {
  readonly call: ts.CallExpression;
  readonly callee: Callee;
}

/** What a function of the user's does with the key that the compiler gives it. */
type Purpose =
  { readonly does: 'resolve'; readonly through: Call } | { readonly does: 'register' | 'nothing' | 'unknown' };

const MAX_DEPTH = 5;

/** `files` are those to search, and `root` is the composition root. */
export function searchUses(reader: Reader, files: readonly ts.SourceFile[], root: ts.SourceFile): Uses {
  return new Search(reader, files, root).result();
}

class Search {
  private readonly keys: Keys;
  private readonly origins: Origins;
  private readonly calls: Call[] = [];
  /** The files that loading the root runs. */
  private readonly loaded: ReadonlySet<ts.SourceFile>;
  /** No container is made but the root's, so every scope and handler is for that. */
  private readonly hasOneContainer: boolean;

  private readonly uses: Use[] = [];
  private readonly unchecked: LocationFact[] = [];
  private readonly registrations: { key: TypeFact; location: LocationFact }[] = [];
  private addsMore: LocationFact | undefined;

  constructor(
    private readonly reader: Reader,
    files: readonly ts.SourceFile[],
    root: ts.SourceFile,
  ) {
    this.keys = new Keys(reader);
    this.origins = new Origins(reader, root);
    this.loaded = importedBy(reader.checker, root);
    // The expressions that make a container.
    const makers: ts.Node[] = [];
    for (const file of files) {
      this.calls.push(...this.callsIn(file, (node) => this.isContainer(node) && makers.push(node)));
    }
    makers.push(...this.calls.filter(({ callee }) => makesContainer(callee)).map(({ call }) => call));
    const belongsToRoot = (node: ts.Node): boolean =>
      ts.isCallExpression(node) ? this.origins.isRoot(node) : this.loaded.has(node.getSourceFile());
    this.hasOneContainer = makers.filter(ts.isNewExpression).length <= 1 && makers.every(belongsToRoot);
  }

  result(): Uses {
    for (const each of this.calls) this.read(each);
    const { uses, unchecked, registrations, addsMore } = this;
    return { uses, unchecked, registrations, addsMore, sharedTokens: this.keys.sharedTokens };
  }

  private callsIn(root: ts.Node, onNew?: (node: ts.NewExpression) => void): Call[] {
    const calls: Call[] = [];
    const visit = (node: ts.Node): void => {
      ts.forEachChild(node, visit);
      if (ts.isNewExpression(node)) onNew?.(node);
      const callee = ts.isCallExpression(node) ? calleeOf(this.reader, node) : undefined;
      if (callee) calls.push({ call: node as ts.CallExpression, callee });
    };
    visit(root);
    return calls;
  }

  private isContainer(node: ts.NewExpression): boolean {
    const { checker, identities } = this.reader;
    const [declaration] = checker.getTypeAtLocation(node).getProperty('createChild')?.declarations ?? [];
    return declaration !== undefined && identities.packageOf(declaration) === '@tenon/core';
  }

  private read(found: Call): void {
    const { call, callee } = found;
    const { tenonPackage, owner, name } = callee;
    if (tenonPackage === undefined) this.readOwnFunction(found);
    else if (resolves(callee)) this.readResolve(found, found);
    else if (registers(callee)) this.readRegistration(found, registers(callee) === 'one');
    else if (tenonPackage === 'core' && name === 'tokenFor') this.keys.noteSharedToken(call);
    else if (name === 'inject') this.readHandler(found);
    else if (tenonPackage === 'express' && name === 'controllers') this.readControllers(call);
    else if (name === 'create' && owner === 'Resolving') this.readCreate(call);
  }

  /** `through` is the call that resolves: this one, or one in the body of the user's function. */
  private readResolve({ call, callee }: Call, through: Call): void {
    const { name } = through.callee;
    // What `tryGet` finds has been checked as a binding.
    if (name === 'tryGet') return;
    const key = this.keys.ofCall(call, callee);
    // Within a `@tenonKey` function the key is a parameter, and the callers of that function are checked instead.
    if (!key && isInTaggedFunction(this.reader.checker, call)) return;
    const isOnRoot = this.origins.hasRootReceiver(through.call);
    const doubt = this.doubtOf(call, isOnRoot) ?? this.doubtOf(through.call, isOnRoot);
    this.add(call, key && { key: name === 'getAll' ? wrap('Array', key) : key }, doubt);
  }

  private readRegistration({ call, callee }: Call, hasKey: boolean): void {
    const key = hasKey ? this.keys.ofCall(call, callee) : undefined;
    const location = this.placeOf(call);
    if (key) this.registrations.push({ key, location });
    else if (!this.loaded.has(call.getSourceFile()) && !isInTaggedFunction(this.reader.checker, call))
      this.addsMore ??= location;
  }

  private readHandler({ call }: Call): void {
    const parameters = needsOfFunction(this.reader, this.keys, call.arguments);
    this.add(call, parameters && { parameters }, this.doubtOf(call, false));
  }

  private readControllers(call: ts.CallExpression): void {
    const [container, list] = call.arguments;
    // With no list they are those that were discovered, which are bindings.
    if (!list) return;
    const classes = unwrap(list);
    if (!ts.isArrayLiteralExpression(classes)) return this.add(call, undefined, undefined);
    for (const cls of classes.elements)
      this.addClass(cls, this.keys.of(cls), this.doubtOf(cls, this.origins.isRoot(container)));
  }

  private readCreate(call: ts.CallExpression): void {
    const [cls] = call.arguments;
    if (cls) this.addClass(cls, undefined, this.doubtOf(call, this.origins.hasRootReceiver(call)));
  }

  private addClass(cls: ts.Expression, unless: TypeFact | undefined, doubt: string | undefined): void {
    const { reader } = this;
    const needs = ts.isSpreadElement(cls) ? undefined : needsOfClass(reader, this.keys, cls);
    const declaration = symbolAt(reader.checker, unwrap(cls))?.valueDeclaration;
    if (!needs || !declaration) return void this.unchecked.push(reader.locate(cls));
    // The caller of `create` supplies the assisted ones. Each keeps its place, so that the others keep their numbers.
    const parameters = needs.map((each) => (each.type.id === 'Assisted' ? { ...each, type: { id: 'value' } } : each));
    const name = ts.getNameOfDeclaration(declaration) ?? declaration;
    this.push({
      name: name === declaration ? cls.getText() : name.getText(),
      location: reader.locate(name),
      parameters,
      unless,
      doubt,
    });
  }

  private readOwnFunction(found: Call): void {
    const purpose = this.purposeOf(found.callee, 0);
    if (purpose.does === 'resolve') this.readResolve(found, purpose.through);
    else if (purpose.does === 'register') this.readRegistration(found, true);
    else if (purpose.does === 'unknown') {
      const key = this.keys.ofCall(found.call, found.callee);
      this.add(found.call, key && { key }, `Tenon cannot see whether ${nameOfCall(found.call)} resolves its key.`);
    }
  }

  private purposeOf({ declarations }: Callee, depth: number): Purpose {
    const body = bodyOf(this.reader.checker, declarations[0]);
    if (!body || depth > MAX_DEPTH) return { does: 'unknown' };
    // A call with a key of its own is not about the one that the function was given.
    const inner = this.callsIn(body).filter(({ call, callee }) => !this.keys.ofCall(call, callee));
    const purposes = inner.flatMap((each): Purpose[] => {
      if (each.callee.tenonPackage === undefined) return [this.purposeOf(each.callee, depth + 1)];
      if (registers(each.callee)) return [{ does: 'register' }];
      if (!resolves(each.callee)) return [];
      // It wraps the key in something, such as a name.
      const isWrapped = each.call.arguments.some((arg) => this.callsIn(arg).length > 0);
      return [isWrapped ? { does: 'nothing' } : { does: 'resolve', through: each }];
    });
    return purposes.find(({ does }) => does === 'register') ?? purposes[0] ?? { does: 'nothing' };
  }

  private doubtOf(node: ts.Node, isOnRoot: boolean): string | undefined {
    const guard = guardOf(node);
    if (guard) return `The call stands behind ${guard}, so this may be foreseen.`;
    return isOnRoot || this.hasOneContainer
      ? undefined
      : 'The project has several containers, and the call may be for another.';
  }

  private add(
    call: ts.CallExpression,
    needs: { key: TypeFact } | Pick<Extract<Use, { parameters: unknown }>, 'parameters'> | undefined,
    doubt: string | undefined,
  ): void {
    const location = this.placeOf(call);
    if (needs) this.push({ name: nameOfCall(call), location, doubt, ...needs });
    else this.unchecked.push(location);
  }

  /** A use is sent as JSON, without its refs. One whose key has a bigint or a symbol in it cannot be, and is unchecked. */
  private push(use: Use): void {
    let needsValue = false;
    const text = JSON.stringify(use, (field, value) => {
      needsValue ||= typeof value === 'bigint' || (value?.id === 'Named' && value.value === undefined);
      return field === 'ref' || typeof value === 'bigint' ? undefined : value;
    });
    if (needsValue) this.unchecked.push(use.location);
    else this.uses.push(JSON.parse(text) as Use);
  }

  private placeOf(call: ts.CallExpression): LocationFact {
    const callee = calleeExpression(call);
    return this.reader.locate(ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  }
}

/** Such as `get<Mailer>()` or `inject()`. */
function nameOfCall(call: ts.CallExpression): string {
  const callee = calleeExpression(call);
  const name = receiverOf(call) && ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText();
  return `${name}${call.typeArguments ? `<${call.typeArguments[0].getText().replace(/\s+/g, ' ')}>` : ''}()`;
}

function overloadsOf(checker: ts.TypeChecker, declaration: ts.Declaration): readonly ts.Declaration[] {
  const name = ts.getNameOfDeclaration(declaration);
  return (name && checker.getSymbolAtLocation(name)?.declarations) ?? [declaration];
}

function bodyOf(checker: ts.TypeChecker, declaration: ts.Declaration): ts.Node | undefined {
  return overloadsOf(checker, declaration)
    .map((each) => (each as ts.FunctionLikeDeclaration).body)
    .find(Boolean);
}

function isInTaggedFunction(checker: ts.TypeChecker, node: ts.Node): boolean {
  const isTagged = (each: ts.Node): boolean =>
    ts.isFunctionLike(each) && overloadsOf(checker, each).some((overload) => tagsOf(overload).has('tenonKey'));
  return ts.findAncestor(node, isTagged) !== undefined;
}

function importedBy(checker: ts.TypeChecker, root: ts.SourceFile): Set<ts.SourceFile> {
  const files = new Set([root]);
  for (const file of files) {
    for (const statement of file.isDeclarationFile ? [] : file.statements) {
      const specifier =
        (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && statement.moduleSpecifier;
      const target = specifier ? checker.getSymbolAtLocation(specifier)?.valueDeclaration : undefined;
      if (target && ts.isSourceFile(target)) files.add(target);
    }
  }
  return files;
}
