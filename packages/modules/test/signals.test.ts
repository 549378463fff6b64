import { spawnSync } from 'node:child_process';

/** Two apps in one process, which sends itself a signal. The second is slow to close. */
function run(firstHook: string) {
  const program = `
    const { createApp } = require('@tenon/modules');
    const appWith = async (onApplicationShutdown) => {
      const providers = [{ provide: 'service', useValue: { onApplicationShutdown } }];
      (await createApp({ module: class AppModule {}, providers })).enableShutdownHooks();
    };
    const slow = (signal) => new Promise((done) => setTimeout(done, 50)).then(() => console.log('closed by', signal));
    setInterval(() => {}, 1000);
    Promise.all([appWith(${firstHook}), appWith(slow)]).then(() => process.kill(process.pid, 'SIGINT'));
  `;
  return spawnSync(process.execPath, ['-e', program], { cwd: __dirname, encoding: 'utf8', timeout: 60_000 });
}

test('a signal closes every app, and then ends the process', () => {
  expect(run('() => {}')).toMatchObject({ signal: 'SIGINT', stdout: 'closed by SIGINT\n', stderr: '' });
});

test('a hook that throws is logged, and the exit code is 1', () => {
  expect(run("() => { throw new Error('stuck'); }")).toMatchObject({
    status: 1,
    stdout: 'closed by SIGINT\n',
    stderr: expect.stringContaining('service.onApplicationShutdown() in AppModule threw: stuck'),
  });
});
