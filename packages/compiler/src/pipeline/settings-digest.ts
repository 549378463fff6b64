import { digest } from '../cache/digest';
import { memo } from '../facts/memo';
import type { Config } from './config';

const digests = new WeakMap<Config, string>();

/** A digest of a configuration, apart from its list of files. */
export function settingsDigest(config: Config): string {
  return memo(digests, config, () => digest([config.path, config.dir, config.options, config.projectReferences]));
}
