export interface Casual {
  greet(name: string): string;
}

export interface Formal {
  greet(name: string): string;
}
