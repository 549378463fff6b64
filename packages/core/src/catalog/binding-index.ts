import type { Binding } from '../model/binding';
import { addTo } from '../model/group-by';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { NONE, identityOf, isOpen, looseTextOf, serialOf } from '../model/types';
import { areRivals, idsOf } from '../read/identity';

/** Up to this many bindings of one declaration are searched one by one. */
const FEW = 8;

/** In the place of a class or token, it stands for any, or for none. */
const WHICHEVER = '*';

/** Empty for a key that has no type arguments, or that leaves one open. */
function formOf(key: TypeData): string {
  return key.args && !isOpen(key) ? key.args.map((arg) => looseTextOf(arg)).join() : '';
}

function addByForm(byForm: Map<string, Binding[]>, binding: Binding): void {
  const form = formOf(binding.key) + serialOf(binding.name);
  addTo(byForm, form + WHICHEVER, binding);
  addTo(byForm, form + serialOf(identityOf(binding.key)), binding);
}

/** Finds bindings by the declaration of their key: those of a container, and those of its parents. */
export class BindingIndex {
  private isEmpty: boolean;
  private readonly byId = new Map<string, Binding[]>();
  /** The long lists of `byId` again, by type arguments, name, and class or token. */
  private readonly byForm = new Map<readonly Binding[], Map<string, Binding[]>>();

  constructor(
    private readonly parent: BindingIndex | undefined,
    /** Puts bindings in their order of registration. */
    private readonly sort: (bindings: Iterable<Binding>) => Binding[],
  ) {
    this.isEmpty = parent?.isEmpty ?? true;
  }

  add(binding: Binding): void {
    this.isEmpty = false;
    const ids = idsOf(binding.key);
    for (let i = 0; i < ids.length; i++) {
      const list = this.byId.get(ids[i]);
      if (list === undefined) {
        this.byId.set(ids[i], [binding]);
        continue;
      }
      list.push(binding);
      const byForm = this.byForm.get(list);
      if (byForm) addByForm(byForm, binding);
    }
  }

  /** What has this very id, if that is one binding. It is `null` if there are several, here and in the parents. */
  onlyWith(id: string): Binding | null | undefined {
    const list = this.byId.get(id);
    const inherited = this.parent?.onlyWith(id);
    if (list === undefined) return inherited;
    return list.length === 1 && inherited === undefined ? list[0] : null;
  }

  /** Those of the same declaration as `key`. */
  related(key: TypeData): readonly Binding[] {
    return this.find(key, undefined, false);
  }

  /** Like `related`, but it may leave out those with other type arguments, or with a name other than this one. */
  near(key: TypeData, name: Name | undefined): readonly Binding[] {
    return this.find(key, name, true);
  }

  private find(key: TypeData, name: Name | undefined, mayNarrow: boolean): readonly Binding[] {
    if (this.isEmpty) return NONE;
    let found = this.parent === undefined ? NONE : this.parent.find(key, name, mayNarrow);
    const ids = idsOf(key);
    for (let i = 0; i < ids.length; i++) {
      const list = this.byId.get(ids[i]);
      if (list === undefined) continue;
      const own = mayNarrow && list.length > FEW && !isOpen(key) ? this.narrow(list, key, name) : list;
      found = found.length === 0 ? own : this.sort(new Set([...found, ...own]));
    }
    for (let i = 0; i < found.length; i++) {
      if (areRivals(key, found[i].key)) return found.filter((binding) => !areRivals(key, binding.key));
    }
    return found;
  }

  private narrow(list: readonly Binding[], key: TypeData, name: Name | undefined): Binding[] {
    let byForm = this.byForm.get(list);
    if (!byForm) {
      byForm = new Map();
      this.byForm.set(list, byForm);
      for (const binding of list) addByForm(byForm, binding);
    }
    // A class of the project's own source is one key, however often its module is loaded.
    const identity = key.unique ? undefined : identityOf(key);
    const identities = identity ? [serialOf(identity), serialOf(undefined)] : [WHICHEVER];
    const found = new Set<Binding>();
    for (const form of [formOf(key), '']) {
      for (const each of [name, undefined]) {
        for (const which of identities) byForm.get(form + serialOf(each) + which)?.forEach((one) => found.add(one));
      }
    }
    return this.sort(found);
  }
}
