/** The plugin for NestJS's command line. In nest-cli.json: `"compilerOptions": { "plugins": ["@tenon/compiler/nest"] }`. */
export { before } from './hosts/nest';
