/** Hooks the loader into the runtime, by the best means that it has. */
import Module, { type LoadFnOutput, type ResolveFnOutput, type ResolveHookContext } from 'node:module';
import { isMainThread, MessageChannel, parentPort } from 'node:worker_threads';
import { ImportHooks, sourceAt } from './import-hooks';
import { Loader } from './loader';
import { reportToNodeWatch } from './node-watch';
import { OtherThread } from './other-thread';
import { hookRequire } from './require-hook';

interface LoadContext {
  readonly conditions?: Iterable<string>;
}

type RegisterHooks = (hooks: {
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: (specifier: string, context: ResolveHookContext) => ResolveFnOutput,
  ): ResolveFnOutput;
  load(url: string, context: LoadContext, next: (url: string, context: LoadContext) => LoadFnOutput): LoadFnOutput;
}) => void;

/** `hooksUrl` names the module that a Node without `registerHooks` runs in another thread. */
export function hookRuntime(hooksUrl: URL): void {
  const loader = new Loader();
  const { registerHooks } = Module as { registerHooks?: RegisterHooks };
  if (registerHooks) hookInThread(loader, registerHooks);
  // Node runs what `--require` names in the thread of the hooks too.
  else if (!isMainThread && !parentPort) hookRequire(loader, () => false);
  else hookAcrossThreads(loader, hooksUrl);
}

const isRequire = ({ conditions = [] }: LoadContext): boolean => [...conditions].includes('require');

function hookInThread(loader: Loader, registerHooks: RegisterHooks): void {
  const hooks = new ImportHooks(loader);
  hookRequire(loader, () => Boolean(process.features.require_module));
  registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const redirected = hooks.redirect(specifier, context);
      return hooks.resolved(next(redirected, context), context, redirected !== specifier);
    },
    load(url, context, next) {
      const file = sourceAt(url);
      if (!file) return next(url, context);
      try {
        loader.beforeLoad(file);
        if (!isRequire(context)) return hooks.load(url, file);
        const format = loader.formatOf(file);
        return { format, source: loader.compile(file, format), shortCircuit: true };
      } finally {
        reportToNodeWatch(loader.compiler);
      }
    },
  });
}

function hookAcrossThreads(loader: Loader, hooksUrl: URL): void {
  const { port1, port2 } = new MessageChannel();
  const other = new OtherThread(port1);
  process.on('exit', () => other.catchUp());
  Module.register(hooksUrl, { data: port2, transferList: [port2] });
  // The imports of a required ES module would bypass the hooks, so only one that is already loaded can stay one.
  hookRequire(loader, (file) => {
    if (other.hasLoaded(file) && process.features.require_module) return true;
    other.tell({ loaded: file });
    return false;
  });
}
