import type { Container, ContainerOptions } from '@tenon/core';
import { isClass } from '@tenon/core/internal';
import type { App } from './app';
import { assemble } from './assembly';
import { isDynamic, type ModuleImport, type ModuleMetadata } from './declarations';
import type { Modules } from './loader';
import { ModuleOverrides, type ModuleOverride } from './module-overrides';
import { RunningModules } from './running';
import { RunningApp } from './running-app';
import { isObject, toFunction } from './values';

async function start(container: Container, modules: Modules): Promise<App> {
  const running = new RunningModules(container, modules);
  await running.startup.init();
  await running.startup.bootstrap();
  return new RunningApp(running, modules);
}

/**
 * Verifies the modules, builds their singletons, and calls `onModuleInit` and `onApplicationBootstrap`. If any of that
 * fails, it stops what had started before it rejects. The options are those of the app's container.
 *
 * @example
 * const app = await createApp(AppModule);
 * app.get(OrderService).place(order);
 * await app.close();
 */
export async function createApp(root: ModuleImport, options?: ContainerOptions): Promise<App> {
  const { container, modules } = await assemble(root, options);
  return start(container, modules);
}

/** The options of `createTestingApp`: those of its container, and one more. */
export interface TestingOptions extends ContainerOptions {
  /** Whole modules to replace, wherever they are imported. An entry that matches nothing fails. */
  readonly overrideModules?: readonly ModuleOverride[];
}

/**
 * Like `createApp`, but a function can first change the container. An `override` that matches nothing fails. In place of
 * a root module, it also takes what one would list.
 *
 * @example
 * const app = await createTestingApp(AppModule, (container) => container.override<Mailer>().toValue(fake));
 */
export async function createTestingApp(
  root: ModuleImport | ModuleMetadata,
  configure: (container: Container) => unknown = () => undefined,
  options?: TestingOptions,
): Promise<App> {
  const { overrideModules, ...others } = options ?? {};
  const overrides = new ModuleOverrides(overrideModules);
  const isInline = isObject(root) && !isClass(root) && !isDynamic(root) && !('then' in root) && !('forwardRef' in root);
  const entry = isInline ? { ...root, module: class TestingModule {} } : root;
  const { container, modules } = await assemble(entry, isObject(options) ? others : options, overrides);
  overrides.assertAllUsed();
  await toFunction<typeof configure>(configure, 'the second argument of createTestingApp()')(container);
  return start(container, modules);
}
