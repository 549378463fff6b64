// The services that every contender wires. A graph lists each after its dependencies, so the last is the root.

const service = (name, lifetime, ...deps) => ({ name, lifetime, deps });

/** Each service has up to `width` of its own. */
function tree(size, width, lifetime) {
  const below = (i) => Array.from({ length: width }, (_, n) => i * width + n + 1).filter((n) => n < size);
  return Array.from({ length: size }, (_, i) => service(`S${i}`, lifetime, ...below(i).map((n) => `S${n}`))).reverse();
}

export const transients = (size) => tree(size, 3, 'transient');

/** A tree in which every other service also takes one of ten that are shared, as it would a logger. */
export function application(size) {
  const shared = Array.from({ length: 10 }, (_, i) => service(`Shared${i}`, 'singleton'));
  const services = tree(size - shared.length, 3, 'singleton');
  services.forEach(({ deps }, i) => i % 2 || deps.push(shared[(i / 2) % shared.length].name));
  return [...shared, ...services];
}

export const singletons = (size) => Array.from({ length: size }, (_, i) => service(`S${i}`, 'singleton'));

/** The same graph under other names, so that it can share a program with another. */
export const prefixed = (prefix, graph) =>
  graph.map(({ name, lifetime, deps }) => service(prefix + name, lifetime, ...deps.map((dep) => prefix + dep)));

export const request = (disposable = false) => [
  service('Config', 'singleton'),
  service('Logger', 'singleton', 'Config'),
  service('Session', 'scoped'),
  { ...service('Work', 'scoped', 'Config', 'Session'), disposable },
  service('Orders', 'scoped', 'Work'),
  service('Checkout', 'transient', 'Orders', 'Work', 'Logger'),
  service('Handler', 'transient', 'Checkout', 'Session'),
];

/** The parameter and the field that hold a service. */
export const fieldOf = (name) => name[0].toLowerCase() + name.slice(1);

/** Throws unless two results have the whole graph, and share exactly what the lifetimes say. */
export function checkResults(graph, root, results) {
  const services = new Map(graph.map((each) => [each.name, each]));
  const seen = new Set();
  const singletons = new Map();
  for (const result of results) {
    const caches = { singleton: singletons, scoped: new Map() };
    const queue = [[root, result]];
    for (const [name, instance] of queue) {
      const { lifetime, deps, disposable } = services.get(name);
      const known = caches[lifetime]?.get(name);
      // A bundler renames a decorated class, but not its methods.
      if (instance?.constructor.name !== name && !instance?.[`find${name}`]) throw new Error(`${name} is missing`);
      if (known ? known !== instance : seen.has(instance)) throw new Error(`${name} is not ${lifetime}`);
      if (disposable && instance.disposals !== 1) throw new Error(`${name} is not disposed once`);
      if (known) continue;
      seen.add(instance);
      caches[lifetime]?.set(name, instance);
      for (const dep of deps) queue.push([dep, instance[fieldOf(dep)]]);
    }
  }
}
