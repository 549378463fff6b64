/** Reads the key that an expression stands for, where the source alone tells. */
import ts from 'typescript';
import type { TypeFact } from '../../facts/metadata';
import type { Uses } from '../../facts/uses';
import type { Reader } from '../reader';
import { classDeclarationOf, hasModifier, initialised, isAmbient, symbolAt, tagsOf, unwrap } from '../syntax';
import { UNBOUND } from '../term';
import { typeFact } from '../types';
import { calleeOf, type Callee } from './callees';

/** The helpers that put one marker around a key. */
const MARKERS: Readonly<Record<string, string | undefined>> = {
  optional: 'Optional',
  all: 'Array',
  stream: 'Iterable',
  lazy: 'Lazy',
  factory: 'Factory',
  keyed: 'Keyed',
  meta: 'Meta',
  owned: 'Owned',
  promised: 'Promise',
};
const MAX_DEPTH = 12;

export const wrap = (id: string, type: TypeFact, value?: string | number): TypeFact => ({ id, args: [type], value });

/** What a constant, a read-only field or a member of an object literal is set to. */
function fixedValueOf(declaration: ts.Declaration): ts.Expression | undefined {
  const isFixed =
    ts.isPropertyAssignment(declaration) ||
    (ts.isPropertyDeclaration(declaration) && hasModifier(declaration, ts.ModifierFlags.Readonly)) ||
    (ts.isVariableDeclaration(declaration) && (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0);
  const initializer = isFixed ? (declaration as ts.VariableDeclaration).initializer : undefined;
  return initializer && unwrap(initializer);
}

export class Keys {
  private readonly shared = new Map<string, string>();

  constructor(private readonly reader: Reader) {}

  get sharedTokens(): Uses['sharedTokens'] {
    return [...this.shared].map(([id, name]) => ({ id, name }));
  }

  /** The key of a call such as `get`: its first argument, or else the type argument that stands for it. */
  ofCall(call: ts.CallExpression, callee: Callee, depth = 0): TypeFact | undefined {
    if (!this.takesTypeArgument(call, callee)) return call.arguments[0] && this.of(call.arguments[0], depth);
    const inner = unwrap(call.expression);
    const written = (call.typeArguments ?? (ts.isExpressionWithTypeArguments(inner) ? inner.typeArguments : []))?.[0];
    if (!written || this.namesForeignToken(written)) return undefined;
    return typeFact({ reader: this.reader, at: call }, this.reader.terms.ofNode(written, UNBOUND));
  }

  /** Whether the compiler fills in the key. It does if the tagged overload has as many parameters as the call. */
  takesTypeArgument(call: ts.CallExpression, { declarations }: Callee): boolean {
    if (call.arguments.some(ts.isSpreadElement)) return false;
    return declarations.some((declaration) => {
      if (!tagsOf(declaration).has('tenonKey')) return false;
      const parameters = (declaration as ts.SignatureDeclaration).parameters.filter(
        ({ name }) => name.getText() !== 'this',
      );
      const required = parameters.filter((each) => !(each.questionToken ?? each.initializer ?? each.dotDotDotToken));
      const most = parameters.at(-1)?.dotDotDotToken ? Infinity : parameters.length;
      return call.arguments.length >= required.length && call.arguments.length <= most;
    });
  }

  of(expression: ts.Expression, depth = 0): TypeFact | undefined {
    const node = unwrap(expression);
    if (depth > MAX_DEPTH) return undefined;
    if (ts.isStringLiteralLike(node)) return this.sharedToken(node.text);
    // As in `@Inject(() => Class)`.
    if (ts.isArrowFunction(node)) return ts.isBlock(node.body) ? undefined : this.of(node.body, depth + 1);
    if (ts.isCallExpression(node)) return this.ofHelper(node, depth + 1);
    return this.ofName(node, depth + 1);
  }

  /** A class, with type arguments or without, or a variable that holds a key. */
  private ofName(node: ts.Expression, depth: number): TypeFact | undefined {
    const { checker, terms } = this.reader;
    const name = ts.isExpressionWithTypeArguments(node) ? unwrap(node.expression) : node;
    const symbol = ts.isIdentifier(name) || ts.isPropertyAccessExpression(name) ? symbolAt(checker, name) : undefined;
    if (!symbol) return undefined;
    if (!classDeclarationOf(symbol)) return this.ofVariable(symbol, depth);
    const written = (ts.isExpressionWithTypeArguments(node) && node.typeArguments) || [];
    const args = written.map((arg) => terms.ofNode(arg, UNBOUND));
    const term = terms.reference(symbol, args, checker.getDeclaredTypeOfSymbol(symbol), UNBOUND);
    return typeFact({ reader: this.reader, at: node }, args.length ? term : { ...term, bare: true });
  }

  /** A token that was not declared in compiled code has no id, so only its value could find its binding. */
  namesForeignToken(node: ts.Node): boolean {
    const symbol = ts.isTypeQueryNode(node) ? symbolAt(this.reader.checker, node.exprName) : undefined;
    const declaration = symbol?.valueDeclaration;
    if (declaration && ts.isVariableDeclaration(declaration) && isAmbient(declaration)) return true;
    return ts.forEachChild(node, (child) => this.namesForeignToken(child)) ?? false;
  }

  /** Notes the variable that a call of `token.for` initialises, since its file may be one that the root never loads. */
  noteSharedToken(call: ts.CallExpression): void {
    const [name] = call.arguments;
    const holder = initialised(call)?.name;
    const symbol = holder && this.reader.checker.getSymbolAtLocation(holder);
    if (symbol && name && ts.isStringLiteralLike(name))
      this.shared.set(this.reader.identities.ofValue(symbol).id, name.text);
  }

  private sharedToken(name: string): TypeFact {
    const id = `token.for#${name}`;
    this.shared.set(id, name);
    return { id, token: true };
  }

  private ofVariable(symbol: ts.Symbol, depth: number): TypeFact | undefined {
    const value = symbol.valueDeclaration && fixedValueOf(symbol.valueDeclaration);
    if (!value) return undefined;
    const callee = ts.isCallExpression(value) ? calleeOf(this.reader, value) : undefined;
    if (callee?.tenonPackage !== 'core' || callee.name !== 'token') return this.of(value, depth);
    const { id, name } = this.reader.identities.ofValue(symbol);
    return { id, name, token: true };
  }

  private ofHelper(call: ts.CallExpression, depth: number): TypeFact | undefined {
    const callee = calleeOf(this.reader, call);
    if (callee?.tenonPackage !== 'core' || callee.owner) return undefined;
    const { name } = callee;
    const last = call.arguments.at(-1);
    if (name === 'tokenFor') return last && ts.isStringLiteralLike(last) ? this.sharedToken(last.text) : undefined;
    if (!['keyOf', 'ref', 'named'].includes(name) && !Object.hasOwn(MARKERS, name)) return undefined;
    const key = this.ofCall(call, callee, depth);
    if (!key || name === 'keyOf' || name === 'ref') return key;
    if (name !== 'named') return wrap(MARKERS[name]!, key, name === 'factory' ? 'unchecked' : undefined);
    return this.named(key, last);
  }

  /** Undefined if the name is not one string or number. */
  named(key: TypeFact, name: ts.Expression | undefined): TypeFact | undefined {
    const type = name && this.reader.checker.getTypeAtLocation(name);
    return type?.isStringLiteral() || type?.isNumberLiteral() ? wrap('Named', key, type.value) : undefined;
  }
}
