import { Container } from '@tenon/core';

type Graphs = Record<string, (container: Container) => unknown>;

function diagnosed(build: (container: Container) => unknown) {
  const container = new Container();
  const built = build(container);
  return (built instanceof Container ? built : container)
    .diagnose()
    .map(({ severity, code, message, path, hints, fix }) =>
      [`${severity} ${code}: ${message}`, path.map(({ name }) => name).join(' > '), ...hints, fix]
        .filter(Boolean)
        .join('\n  '),
    )
    .join('\n')
    .replace(/[\w/.-]+\.ts:\d+(:\d+)?/g, 'here');
}

/** Declares a test for each graph, which snapshots the whole of what `diagnose()` says about it. */
export function expectDiagnostics(graphs: Graphs) {
  test.each(Object.keys(graphs))('%s', (name) => {
    const text = diagnosed(graphs[name]);
    expect(text).not.toBe('');
    expect(text).toMatchSnapshot();
  });
}

/** Declares a test for each graph that comes close to a fault, and has none. */
export function expectNone(graphs: Graphs) {
  test.each(Object.keys(graphs))('nothing is found in %s', (name) => {
    expect(diagnosed(graphs[name])).toBe('');
  });
}
