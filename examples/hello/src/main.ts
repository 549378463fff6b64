import createContainer from './container';
import { Greeter } from './greeter';

const container = createContainer();
container.verify();
console.log(container.get(Greeter).greet(process.argv[2] ?? 'world'));
