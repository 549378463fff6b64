export { RequestContext } from './context';
export { scopeOf } from './exchange';
export { requestScope, type FetchScopes, type HandlerResult, type RequestScopeOptions } from './wrap';
