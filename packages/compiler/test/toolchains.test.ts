import { dirname } from 'node:path';
import { project } from './support';

const { cases } = require('../../../tests/toolchains/cases') as {
  cases: { name: string; quick?: true; run(project: object): Promise<void> }[];
};
const { Project } = require('../../../tests/toolchains/project');

test.each(cases.filter(({ quick }) => quick).map(({ name, run }) => [name, run] as const))('%s', async (_, run) => {
  const folder = new Project(dirname(project({}).dir));
  await run(folder).finally(() => folder.stop());
});
