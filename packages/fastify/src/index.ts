export { REQUEST, RequestContext } from './context';
export { scopeOf } from './exchange';
export { inject, type Handler } from './inject';
export { requestScope, type RequestScopeControl, type RequestScopeOptions } from './plugin';
