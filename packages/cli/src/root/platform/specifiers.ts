/** Modules that only a runtime other than Node has. */
const RUNTIME = /^(cloudflare:.+|bun(:.+)?)$/;

/** Imports that only a bundler can load, and that hold no wiring: Next.js's markers, styles, images and the like. */
const INERT =
  /^(server|client)-only$|\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?)(\?.*)?$|\?(raw|url|inline|worker)$/;

export const isOfAnotherRuntime = (specifier: string): boolean => RUNTIME.test(specifier);

export const needsStandIn = (specifier: string): boolean => RUNTIME.test(specifier) || INERT.test(specifier);

/** The name, for `Symbol.for`, of the global through which the code that the hooks write reaches the stand-ins. */
export const STAND_INS = 'tenon.check.standIns';
