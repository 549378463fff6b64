// CommonJS, since both the scripts and the jest tests load it.
const { delimiter, resolve } = require('node:path');

/** No tool reports its use, looks for a newer version of itself, or leaves a daemon running. */
const OFFLINE = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NO_UPDATE_NOTIFIER: '1',
  NX_DAEMON: 'false',
  NX_NO_CLOUD: 'true',
  YARN_ENABLE_TELEMETRY: '0',
  npm_config_update_notifier: 'false',
  pnpm_config_update_notifier: 'false',
};

/**
 * The variables for a tool that runs outside the checkout, with these folders first on the PATH. It must not take
 * itself for a part of the test run, nor find the checkout's project and tools, which `npm run` puts there.
 */
function outsideEnvironment(...bins) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(NODE_TEST|NODE_ENV|JEST|CI$|INIT_CWD|npm_(package|lifecycle|config_(local|loglevel|user_agent)))/.test(name),
  );
  const path = process.env.PATH.split(delimiter).filter((dir) => dir !== resolve(__dirname, '../../node_modules/.bin'));
  const PATH = [...bins, ...path].join(delimiter);
  return { ...Object.fromEntries(inherited), ...OFFLINE, PATH, NO_COLOR: '1', FORCE_COLOR: undefined };
}

module.exports = { OFFLINE, outsideEnvironment };
