export interface Exporter {
  write(row: string[]): string;
}

export class CsvExporter implements Exporter {
  write = (row: string[]) => row.join(',');
}

export class JsonExporter implements Exporter {
  write = (row: string[]) => JSON.stringify(row);
}
