export * from './hosts/loader';
