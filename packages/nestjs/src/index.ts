export type { NestExport, NestImport, NestToken, TenonModuleOptions } from './options';
export { TenonModule } from './tenon-module';
