import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Lifetime } from '../model/keys';
import type { SourceLocation } from '../model/metadata';

/** A service in {@link GraphData}. */
export interface GraphNode {
  /** Its index in `nodes`. */
  readonly id: number;
  /** The class that is built, or else the key. */
  readonly name: string;
  /** What it is registered as, such as `Repository<User>`. */
  readonly key: string;
  /** How it is made. `missing` stands for a dependency that no single binding answers. */
  readonly kind: 'class' | 'factory' | 'value' | 'scope-value' | 'alias' | 'missing';
  /** It answers a key, is an element of a collection, or wraps another service. */
  readonly role: 'service' | 'element' | 'decorator';
  /** Absent on an alias and on what is missing. */
  readonly lifetime?: Lifetime;
  /** The tag of the scope that it lives in. */
  readonly tag?: string;
  /** The name of a named binding, as text. */
  readonly named?: string;
  /** It is made by an async factory, or has an async activation. */
  readonly async?: true;
  /** It has a `when`, `whenInjectedInto` or `whenWithin`. */
  readonly conditional?: true;
  /** Discovery found it, but it lost all its keys and nothing needs it. It is neither checked nor started. */
  readonly unused?: true;
  /** The name of the module that owns it. */
  readonly module?: string;
  /** Where the class or factory is declared. */
  readonly location?: SourceLocation;
  /** Where it is registered. */
  readonly registeredAt?: SourceLocation;
}

/** A dependency in {@link GraphData}: `from` needs `to`. */
export interface GraphEdge {
  /** The `id` of the node that needs the other. */
  readonly from: number;
  /** The `id` of the node that is needed. */
  readonly to: number;
  /** `decorates` leads from a decorator to its inner service, and `alias` from an alias to its target. */
  readonly kind: 'parameter' | 'property' | 'decorates' | 'alias';
  /** The name of the parameter or property, if known. */
  readonly member?: string;
  /** The markers between the two, outermost first, such as `['Array', 'Lazy']`. */
  readonly via: readonly string[];
  /** `to` is not built together with `from`, but later and on demand. */
  readonly lazy: boolean;
}

/** A container's graph as plain data. It holds names, and never a registered value or argument. */
export interface GraphData {
  /** The version of this format. */
  readonly version: 1;
  /** The services, and the dependencies that are missing. */
  readonly nodes: readonly GraphNode[];
  /** Which node needs which. */
  readonly edges: readonly GraphEdge[];
  /** What `diagnose()` gives, with the `node` of each step on a path. */
  readonly diagnostics: readonly Diagnostic[];
}
