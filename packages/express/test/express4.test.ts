// The suite and the package both get the real Express 4, as they would in a project that has it installed.
jest.mock('express', () => require('express4'));
require('./suite');
