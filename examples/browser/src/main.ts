import createContainer from './container.js';
import { Page } from './page.js';

const container = createContainer();
container.verify();
container.get(Page).show();
