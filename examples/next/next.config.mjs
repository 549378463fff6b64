export default {
  turbopack: {
    rules: { '*.{ts,tsx}': { loaders: ['@tenon/compiler/loader'] } },
  },
  // Otherwise `next dev` writes an AGENTS.md into this folder.
  agentRules: false,
  experimental: { agentUpgrade: false },
};
