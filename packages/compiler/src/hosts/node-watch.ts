/** `node --watch` watches the files that are loaded, and so not one that is imported for its types, or not yet found. */
import { normalize } from 'node:path';
import { isInstalled } from '../cache/paths';
import type { Compiler } from '../pipeline/compiler';

const reported = new Set<string>();

/** Names the compiler's inputs to Node's watcher, in the message that Node's own loader sends it. */
export function reportToNodeWatch(
  compiler: Compiler,
  send = (message: object): unknown => process.send?.(message),
): void {
  if (!process.env.WATCH_REPORT_DEPENDENCIES) return;
  const { files, folders } = compiler.inputs();
  // Node restarts at any change in a folder, even to a log. So it gets only those that `discover()` has searched.
  const searched = folders.filter((folder) => compiler.isSearched(folder));
  const added = [...files, ...searched].filter((path) => !isInstalled(path) && !reported.has(path));
  for (const path of added) reported.add(path);
  if (added.length > 0) send({ 'watch:require': added.map(normalize) });
}
