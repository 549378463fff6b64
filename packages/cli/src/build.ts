import { UsageError } from './errors';

export async function build(_options: {
  project?: string;
  watch: boolean;
  afterBuild?: () => Promise<number>;
}): Promise<number> {
  throw new UsageError('tenon build is not written yet.');
}
