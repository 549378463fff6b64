import { UsageError } from './errors';

export async function run(_options: {
  file: string;
  args: string[];
  project?: string;
  watch: boolean;
}): Promise<number> {
  throw new UsageError('tenon run is not written yet.');
}
