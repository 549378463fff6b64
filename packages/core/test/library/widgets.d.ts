export interface Clock {
  now(): number;
}
export interface Theme {
  colour: string;
}
export interface Icon {
  path: string;
}
export interface Auditor {
  note(): void;
}
export interface Source<T> {
  load(): T;
}

export declare class Widget {
  readonly clock: Clock;
  theme: Theme;
  private cache;
  constructor(clock: Clock);
  private redraw;
  get size(): number;
}

export declare class Button extends Widget {
  icon: Icon;
}

export declare class Panel extends Button {
  border: Theme;
}

export declare class Repository<T = Theme> {
  source: Source<T>;
  constructor(source: Source<T>);
}

declare const kind: unique symbol;
export declare class Tagged {
  tag: Theme;
  get [kind](): Theme;
  set [kind](value: Theme);
}

export declare class Handle<T> {
  connection: T;
}

export declare function audited<B extends new (...args: any[]) => object>(
  Base: B,
): B & (new (...args: any[]) => { auditor: Auditor });
export declare function holderOf<T>(): new (item: T) => { item: T };
export declare function traced(cls: any, context?: unknown): any;
export {};
