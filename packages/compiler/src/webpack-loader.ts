export { loader as default } from './hosts/webpack';
