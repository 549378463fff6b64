// npm run test:packaging [-- PATTERN]: releases and installs Tenon outside the checkout, as its users do. It needs the
// registry, bash and some minutes. The pattern chooses among the groups: release, tarballs and git.
const pattern = new RegExp(process.argv[2] ?? '');
for (const group of ['tarballs', 'release', 'git']) if (pattern.test(group)) await import(`./${group}.mjs`);
