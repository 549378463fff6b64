// A folder in which the tools are run.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { outsideEnvironment } = require('../../scripts/lib/environment');

const PATIENCE_MS = Number(process.env.TENON_PATIENCE_MS ?? 90_000);

/** `home` has the `node_modules` that the project sees, and `nodeBin` the `node` that runs its tools. */
class Project {
  running = [];

  constructor(home, nodeBin = dirname(process.execPath)) {
    this.home = home;
    this.env = outsideEnvironment(nodeBin, join(home, 'node_modules/.bin'));
    this.dir = mkdtempSync(join(home, 'my café '));
  }

  /** An object is written as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.dir, name)), { recursive: true });
      writeFileSync(join(this.dir, name), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
    }
  }

  copy(fixture, to = '.') {
    cpSync(join(__dirname, 'fixtures', fixture), join(this.dir, to), { recursive: true });
  }

  read(name) {
    return readFileSync(join(this.dir, name), 'utf8');
  }

  edit(name, change) {
    const before = this.read(name);
    assert.notEqual(change(before), before, `The edit does not change ${name}.`);
    this.write({ [name]: change(before) });
  }

  /** Starts a command, whose words are separated by spaces. `output` grows as it prints. */
  start(command, { env, cwd = '.' } = {}) {
    const [name, ...args] = command.split(' ');
    const child = spawn(name, args, {
      cwd: join(this.dir, cwd),
      env: { ...this.env, ...env },
      timeout: 600_000,
    });
    const started = { child, output: '', closed: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (started.output += chunk));
    this.running.push(started);
    return started;
  }

  /** What a command prints, however it ends. */
  async output(command, options) {
    const started = this.start(command, options);
    await started.closed;
    return started.output;
  }

  /** Runs a command that has to succeed. */
  async run(command, options) {
    const started = this.start(command, options);
    const [code] = await started.closed;
    assert.equal(code, 0, `${command} failed:\n${started.output}`);
    return started.output;
  }

  /** Reads again and again, until the text has what is expected. */
  async until(read, expected) {
    const deadline = Date.now() + PATIENCE_MS;
    for (let text; !(text = await read()).includes(expected); await sleep(100)) {
      assert.ok(Date.now() < deadline, `Expected "${expected}" in:\n${text}\n${this.running[0].output}`);
    }
  }

  stop() {
    return Promise.all(this.running.map(({ child, closed }) => (child.kill(), closed)));
  }
}

module.exports = { Project };
