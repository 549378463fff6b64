// One app under every tool. A case has a `name` and a `run(project)`, and may have:
//   on         the installations that it runs in, from ../installations.js. The default is [6].
//   everyNode  In installations 6 and 'judge' it runs on each supported version of Node.
//   quick      `npm test` runs it too, with the checkout's own tools.
const GROUPS = 'tools newer-tools changes projects libraries runtimes next same-results never-stale'.split(' ');

exports.cases = GROUPS.flatMap((group) => require(`./${group}`));
