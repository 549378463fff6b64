/** A child container registers something, and a consumer still gets the parent's. */
import { Container, token, type Lazy, type Named } from '@tenon/core';
import { expectDiagnostics, expectNone } from './support';

interface Log {}
class FileLog implements Log {}
class AuditLog implements Log {}
class TestLog implements Log {}
class Billing {
  constructor(readonly log: Lazy<Log>) {}
}
const App = token<unknown>('App');

/** The child of a container in which `Billing` gets a log of its own. */
function childOf(parent: Container) {
  parent.register<Log>().to(FileLog);
  parent.register<Log>().to(AuditLog).whenInjectedInto(Billing);
  parent.register(Billing);
  return parent.createChild();
}

const inChild = (wire: (child: Container) => unknown) => (parent: Container) => {
  const child = childOf(parent);
  wire(child);
  return child;
};

describe("a parent's condition beats a child's registration", () => {
  expectDiagnostics({
    'with no name': inChild((child) => child.register<Log>().to(TestLog)),
    'with a name, under a decorator'(parent) {
      parent
        .register<Log>()
        .to(AuditLog)
        .named('audit')
        .when(() => true);
      parent.decorate<Log>().withFactory((inner) => inner);
      parent.register(App).toFactory((log: Named<Log, 'audit'>) => log);
      const child = parent.createChild();
      child.register<Log>().to(TestLog).named('audit');
      return child;
    },
  });
  expectNone({
    'a child that registers nothing': childOf,
    'an override': inChild((child) => child.override<Log>().to(TestLog)),
    'a fallback': inChild((child) => child.register<Log>().to(TestLog).asFallback()),
    'a registration with a name': inChild((child) => child.register<Log>().to(TestLog).named('test')),
    'a registration for another consumer': inChild((child) => child.register<Log>().to(TestLog).whenWithin(FileLog)),
    'a suppressed registration': inChild((child) =>
      child.register<Log>().to(TestLog).suppress('shadowed-binding', 'billing keeps its log'),
    ),
    "a condition of the child's own": inChild((child) => {
      child.register<Log>().to(TestLog);
      child.register<Log>().to(FileLog).whenInjectedInto(Billing);
    }),
    'a grandchild that registers nothing': (parent) =>
      inChild((child) => child.register<Log>().to(TestLog))(parent).createChild(),
  });
});

describe("a parent's singleton keeps what a child replaces", () => {
  class Report {
    constructor(readonly log: Named<Log, 'main'>) {}
  }
  const wire = (parent: Container) => {
    parent.register<Log>().to(FileLog).named('main').singleton();
    parent.register(Report).singleton();
    const child = parent.createChild();
    return { child, replacement: child.register<Log>().to(TestLog).named('main').singleton() };
  };
  expectDiagnostics({ 'under a name': (parent) => wire(parent).child });
  expectNone({
    'a grandchild, since the child is told': (parent) => wire(parent).child.createChild(),
    'a child that replaces the singleton too'(parent) {
      const { child } = wire(parent);
      child.register(Report).singleton();
      return child;
    },
    'a replacement that is suppressed'(parent) {
      const { child, replacement } = wire(parent);
      replacement.suppress('shadowed-binding', 'reports go to the file');
      return child;
    },
  });
});
