export type { DeferredNestImport, NestExport, NestImport, NestToken, TenonModuleOptions } from './options';
export { TenonModule } from './tenon-module';
