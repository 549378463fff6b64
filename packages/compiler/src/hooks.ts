/** The hooks for a Node without `registerHooks`, which runs them in a thread of their own. */
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { ImportHooks, sourceAt } from './hosts/import-hooks';
import { Loader } from './hosts/loader';
import { reportToNodeWatch } from './hosts/node-watch';
import { OtherThread } from './hosts/other-thread';

const hooks = new ImportHooks(new Loader());
let main: OtherThread;

export const initialize: InitializeHook<MessagePort> = (port) => {
  main = new OtherThread(port);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const redirected = hooks.redirect(specifier, context);
  return hooks.resolved(await next(redirected, context), context, redirected !== specifier);
};

export const load: LoadHook = async (url, context, next) => {
  const file = sourceAt(url);
  if (!file) return next(url, context);
  const { loader } = hooks;
  try {
    loader.beforeLoad(file);
    const format = main.hasLoaded(file) && !url.includes('?') ? 'commonjs' : loader.formatOf(file);
    if (format === 'module') main.tell({ loaded: file });
    return hooks.load(url, file, format);
  } finally {
    reportToNodeWatch(loader.compiler, (message) => main.tell({ send: message }));
  }
};
