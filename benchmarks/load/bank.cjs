// The services under load. They count their own births and deaths, so that no figure rests on Tenon's word.
const { Container } = require('@tenon/core');
const { WorkContext } = require('@tenon/core/request');
const Sqlite = require('better-sqlite3');

const stats = { arrived: 0, opened: 0, disposed: 0, completed: 0, failed: 0, aborted: 0, faults: {} };

function fault(kind) {
  stats.faults[kind] = (stats.faults[kind] ?? 0) + 1;
}

/** One for each request. */
class Witness {
  disposed = false;

  constructor(context) {
    this.context = context;
    this.id = context.header('x-id');
    stats.opened++;
  }

  /** Takes the query of the caller's request. Gives the id for the response, so that the client can compare it too. */
  confirm(query) {
    if (query.id !== this.id) fault("saw another request's instance");
    if (this.disposed) fault('used after disposal');
    return this.id;
  }

  dispose() {
    if (this.disposed) fault('disposed twice');
    if (!this.context.outcome) fault('disposed with no outcome');
    this.disposed = true;
    stats.disposed++;
    stats[this.context.outcome]++;
  }
}

class Database {
  #lastTurn = Promise.resolve();

  constructor() {
    this.sql = new Sqlite(process.env.BANK_FILE);
    this.sql.pragma('synchronous = NORMAL');
    this.move = this.sql.prepare('UPDATE accounts SET balance = balance + ? WHERE id = ?');
    this.record = this.sql.prepare('INSERT INTO transfers VALUES (?, ?, ?, ?)');
  }

  /** Waits for the connection, and gives the function that passes it on. */
  async takeTurn() {
    const previous = this.#lastTurn;
    let passOn;
    this.#lastTurn = new Promise((resolve) => (passOn = resolve));
    await previous;
    return passOn;
  }

  dispose() {
    if (this.sql.inTransaction) fault('database closed in a transaction');
    this.sql.close();
  }
}

/** It has no guard against use after its end, so a scope that is disposed too early does lose money. */
class Transfer {
  #passOn;

  constructor(database, context) {
    this.database = database;
    this.context = context;
  }

  async run({ id, from, to, amount }, between) {
    this.context.beforeSend(() => this.end('COMMIT'));
    this.#passOn = await this.database.takeTurn();
    this.database.sql.exec('BEGIN');
    this.database.move.run(-amount, +from);
    await between();
    this.database.move.run(+amount, +to);
    this.database.record.run(+id, +from, +to, +amount);
  }

  end(statement) {
    if (!this.#passOn) return;
    this.database.sql.exec(statement);
    this.#passOn();
    this.#passOn = undefined;
  }

  dispose() {
    this.end('ROLLBACK');
  }
}

const container = new Container();
container.register(Database, []).singleton();
container.register(Witness, [WorkContext]).scoped();
container.register(Transfer, [Database, WorkContext]).scoped();

module.exports = { container, stats, fault, Witness, Transfer };
