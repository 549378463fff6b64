export interface Exporter {
  write(): string;
}
export interface Closable {
  close(): void;
}

export abstract class BaseExporter implements Exporter {
  abstract write(): string;
}
export class Csv extends BaseExporter implements Closable {
  write = () => 'csv';
  close() {}
}
export class Pdf implements Exporter {
  write = () => 'pdf';
}
export class Zipping implements Exporter {
  constructor(readonly inner: Exporter) {}
  write = () => `zip(${this.inner.write()})`;
}
export class Unrelated {}

export const formats = { default: Pdf };
export function helper() {}
