export { RequestContext } from './context';
export { scopeOf } from './exchange';
export { requestScope, type FetchScopes, type RequestScopeOptions } from './wrap';
