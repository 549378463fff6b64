export default {
  turbopack: {
    rules: { '*.{ts,tsx}': { loaders: ['@tenon/compiler/loader'] } },
  },
};
