/** Which classes of a file are marked. A decorator is a mark if its declaration is tagged `@tenonMark`. */
import ts from 'typescript';
import { memo } from '../../facts/memo';
import { unwrap } from '../syntax';
import { hasKeyword, type Declared, type Meaning, type Names } from './names';

/** What a decorator marks. `@Provides` marks a method. */
type Mark = 'class' | 'method';

export interface MarkedClass {
  readonly node: ts.ClassLikeDeclaration;
  /** It has a `@Provides` method, and no mark of its own that would make it found. */
  readonly onlyProvides: boolean;
}

/** Where an import cannot be followed, its name decides. A wrong guess is an error when `discover()` runs. */
const KNOWN_NAMES = new Set(['Injectable', 'Decorates', 'Controller']);

/** False only for a text with no decorator. Most other uses of `@` follow a quote or the star of a comment. */
export function mayHaveDecorators(text: string): boolean {
  return /(?<!['"`]|^\s*\* )@/m.test(text);
}

export class Marks {
  private readonly known = new Map<ts.Node, Map<string | undefined, Mark | undefined>>();

  constructor(private readonly names: Names) {}

  /** In the order of the text, at any depth. An abstract class counts only if it has something to provide. */
  classesIn(file: ts.SourceFile): MarkedClass[] {
    const has = (node: ts.HasDecorators, mark: Mark): boolean =>
      ts.getDecorators(node)?.some(({ expression }) => this.ofExpression(file, expression) === mark) ?? false;
    const classes: MarkedClass[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isClassLike(node)) {
        const isMarked = has(node, 'class');
        const provides = node.members.some((member) => ts.isMethodDeclaration(member) && has(member, 'method'));
        const isConcrete = !hasKeyword(node, ts.SyntaxKind.AbstractKeyword);
        if (provides || (isMarked && isConcrete)) classes.push({ node, onlyProvides: !isMarked });
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
    return classes;
  }

  private ofExpression(file: ts.SourceFile, written: ts.Expression): Mark | undefined {
    const node = unwrap(written);
    if (ts.isCallExpression(node)) {
      // A helper such as `applyDecorators(Injectable(), …)` applies those that it is given.
      const parts = [node.expression, ...node.arguments.filter(ts.isCallExpression)];
      return parts.map((part) => this.ofExpression(file, part)).find(Boolean);
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return this.ofBody(file, node.body);
    return this.ofMeaning(this.meaningOf(file, node));
  }

  private meaningOf(file: ts.SourceFile, node: ts.Node): Meaning | undefined {
    const { names } = this;
    if (ts.isIdentifier(node)) return names.local(file, node.text);
    if (ts.isQualifiedName(node)) return names.member(this.meaningOf(file, node.left), node.right.text);
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    return names.member(this.meaningOf(file, unwrap(node.expression)), node.name.text);
  }

  private ofMeaning(meaning: Meaning | undefined): Mark | undefined {
    if (!meaning) return undefined;
    if ('missing' in meaning) return KNOWN_NAMES.has(meaning.missing.name) ? 'class' : undefined;
    const byName = memo(this.known, meaning.node, () => new Map());
    // It counts as no mark while it is being read, so that a declaration which names itself ends.
    if (!byName.has(meaning.name)) byName.set(meaning.name, undefined).set(meaning.name, this.ofDeclaration(meaning));
    return byName.get(meaning.name);
  }

  /** A decorator of one's own is a mark if it stands for one, as `const Singleton = () => Injectable({ … })` does. */
  private ofDeclaration({ file, node, name }: Declared): Mark | undefined {
    if (node === file) return undefined;
    const tag = /@tenonMark\b([ \t]+method\b)?/.exec(file.text.slice(node.pos, node.getStart(file)));
    if (tag) return tag[1] ? 'method' : 'class';
    if (ts.isFunctionDeclaration(node)) return node.body && this.ofBody(file, node.body);
    if (ts.isVariableStatement(node)) return this.ofVariable(file, node, name);
    return ts.isExpression(node) ? this.ofExpression(file, node) : undefined;
  }

  private ofVariable(
    file: ts.SourceFile,
    statement: ts.VariableStatement,
    wanted: string | undefined,
  ): Mark | undefined {
    const isWanted = (name: ts.Node): boolean => ts.isIdentifier(name) && name.text === wanted;
    for (const { name, type, initializer } of statement.declarationList.declarations) {
      if (isWanted(name) && initializer) return this.ofExpression(file, initializer);
      // A declaration file has `typeof Injectable` in place of the value.
      if (isWanted(name) && type && ts.isTypeQueryNode(type))
        return this.ofMeaning(this.meaningOf(file, type.exprName));
      const element = ts.isObjectBindingPattern(name) && name.elements.find((each) => isWanted(each.name));
      if (!element || !initializer) continue;
      const member = (element.propertyName ?? element.name).getText(file);
      return this.ofMeaning(this.names.member(this.meaningOf(file, unwrap(initializer)), member));
    }
    return undefined;
  }

  /** What the decorators that a function calls or returns mark. */
  private ofBody(file: ts.SourceFile, node: ts.Node): Mark | undefined {
    const own = ts.isCallExpression(node) ? this.ofMeaning(this.meaningOf(file, unwrap(node.expression))) : undefined;
    // A decorator on a class inside the function marks that class, and not the function's argument.
    return own ?? (ts.isDecorator(node) ? undefined : ts.forEachChild(node, (child) => this.ofBody(file, child)));
  }
}
