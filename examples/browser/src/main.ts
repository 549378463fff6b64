import createContainer from './container';
import { Page } from './page';

const container = createContainer();
container.verify();
container.get(Page).show();
