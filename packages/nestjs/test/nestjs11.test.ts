import { describeBridge } from './suite';

describeBridge();
