// The services under load. They count their own births and deaths, so that no figure rests on Tenon's word.
const { Container } = require('@tenon/core');
const { RequestContext } = require('@tenon/express');
const Sqlite = require('better-sqlite3');

const stats = { opened: 0, disposed: 0, completed: 0, failed: 0, aborted: 0, faults: {} };

function fault(kind) {
  stats.faults[kind] = (stats.faults[kind] ?? 0) + 1;
}

/** One for each request. */
class Witness {
  disposed = false;

  constructor(context) {
    this.context = context;
    this.id = context.req.query.id;
    stats.opened++;
  }

  /** Gives the id for the response, so that the client can compare it as well. */
  confirm(req) {
    if (req !== this.context.req) fault("saw another request's instance");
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

  async run(between) {
    const { id, from, to, amount } = this.context.req.query;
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
container.register(Witness, [RequestContext]).scoped();
container.register(Transfer, [Database, RequestContext]).scoped();

module.exports = { container, stats, fault, Witness, Transfer };
