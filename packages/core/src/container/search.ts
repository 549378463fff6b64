/** What a call of `discover()` outside a container has found, for a package that shares the classes out by itself. */
import type { Binding, Class } from '../model/binding';
import type { SourceLocation } from '../model/metadata';
import { isController } from './controllers';
import { foundBindings, readDiscover } from './discover';

export class Search {
  /** Each once, by path and then by line. */
  readonly classes: readonly Class[];
  readonly at: SourceLocation | undefined;

  /** Takes the arguments of the call. */
  constructor(args: unknown[]) {
    ({ classes: this.classes, at: this.at } = readDiscover(args));
  }

  /** The bindings of one of the classes and of its `@Provides` methods, each with whether it is that of a controller. */
  read(cls: Class): { binding: Binding; isController: boolean }[] {
    return foundBindings(cls, this.at).map((binding) => ({ binding, isController: isController(binding.cls) }));
  }
}
