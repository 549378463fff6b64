export { REQUEST, RequestContext } from './context';
export { scopeOf } from './exchange';
export { inject } from './inject';
export { requestScope, type RequestScopeControl, type RequestScopeOptions } from './plugin';
