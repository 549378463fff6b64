import type { Binding } from '../model/binding';
import { marksOf, type ProviderMarks } from '../model/marks';

/**
 * A binding with what its class's `@Injectable` says of how instances live and end, wherever the registration is
 * silent. Like the lifetime, that holds however the class is registered, or else a pool would be left open.
 */
export function withClassOptions(binding: Binding): Binding {
  const options = optionsOf(binding);
  if (!options) return binding;
  const { tag, onDispose, externallyOwned = false, suppressed } = options;
  if (!tag && !onDispose && !externallyOwned && !suppressed) return binding;
  return binding.with({
    ...(!binding.lifetime && { tag }),
    ...(!binding.onDispose && !binding.externallyOwned && { onDispose, externallyOwned }),
    ...(suppressed && { suppressed: [...binding.suppressed, ...suppressed] }),
  });
}

/** The class's `@Injectable` options, unless `discover()` made the binding and so has applied them. */
function optionsOf({ provider, found }: Binding): ProviderMarks | undefined {
  return provider?.kind === 'class' && !provider.existing && !found ? marksOf(provider.cls)?.injectable : undefined;
}
