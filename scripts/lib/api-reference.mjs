// The API reference of a package: each export with its TSDoc and its signature.
import ts from 'typescript';
import { entriesOf, print } from './declarations.mjs';

/** The text of a node's TSDoc, without its tags. Examples are left to the manual, where a test runs them. */
function docOf(node) {
  const comment = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.comment ?? node.jsDoc?.at(-1)?.comment;
  const text = ts.getTextOfJSDocComment(comment) ?? '';
  return text.replace(/\{@link ([^\s}]+) ?\}/g, '`$1`').trim();
}

const oneLine = (text) => text.replace(/\s+/g, ' ');

/** The `this` parameter of a call with no key only serves the type checker. */
const signatureOf = (node) =>
  oneLine(print(node))
    .replace(/this: Stated<\w+>(, )?/, '')
    .replace(/;$/, '');

function isPublic(member) {
  const isHidden = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
  const isBrand = member.name && (ts.isPrivateIdentifier(member.name) || /^\[\w+\]$/.test(member.name.getText()));
  return !isHidden && !isBrand;
}

function describeMember(member) {
  const doc = oneLine(docOf(member));
  return `- \`${signatureOf(member)}\`${doc && `  \n  ${doc}`}`;
}

function describeStatement(statement) {
  const hasMembers = ts.isInterfaceDeclaration(statement) || ts.isClassDeclaration(statement);
  const isEnum = ts.isEnumDeclaration(statement);
  const signature = hasMembers || isEnum ? print(statement).replace(/ \{\n[^]*/, '') : signatureOf(statement);
  const members = hasMembers || isEnum ? statement.members.filter(isPublic).map(describeMember).join('\n') : '';
  return [`\`\`\`ts\n${signature}\n\`\`\``, docOf(statement), members].filter(Boolean).join('\n\n');
}

function describeEntry(entry, pkg, api) {
  const exported = api.exportsOf(entry).filter(({ name }, _, all) => name !== 'default' || all.length === 1);
  const statementsOf = (symbol) => api.statementsOf(api.targetOf(symbol), pkg);
  const own = exported.filter((symbol) => statementsOf(symbol).length > 0);
  const passedOn = exported.filter((symbol) => !own.includes(symbol)).map(({ name }) => `\`${name}\``);
  return [
    `## ${entry.title}`,
    ...(exported.length === 0 ? ['It is imported for its effect, and exports nothing.'] : []),
    ...(passedOn.length > 0 ? [`It passes on these from other packages of Tenon: ${passedOn.join(', ')}.`] : []),
    ...own.flatMap((symbol) => [`### ${symbol.name}`, ...statementsOf(symbol).map(describeStatement)]),
  ].join('\n\n');
}

/** Absent for a package that has only a command. */
export function referenceOf(pkg, api) {
  const entries = entriesOf(pkg).map((entry) => describeEntry(entry, pkg, api));
  const intro = '`npm run api` writes this page from the TSDoc. [The manual](../../../README.md#docs) has examples.';
  return entries.length > 0
    ? `${[`# API reference: ${pkg.manifest.name}`, intro, ...entries].join('\n\n')}\n`
    : undefined;
}
