/** Types for the tests of generics to fill in as arguments. */

export interface Store<T> {
  item?: T;
}

export interface Entity {
  id: number;
}

export interface Dated {
  date(): Date;
}

export interface Command<R> {
  result?: R;
}

export class User implements Entity {
  id = 1;
}

export class Post implements Entity, Dated, Command<string> {
  id = 1;
  result?: string;
  date = () => new Date();
}

export class Clock {}
