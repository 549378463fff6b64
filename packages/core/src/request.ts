/** The life of a request or a job, for services that run on any server and for those who write adapters. */
export { WorkContext, declareScopeValue, partOf, type RequestOutcome } from './request/context';
export {
  createError,
  foundControllers,
  isThenable,
  kindOf,
  markController,
  takeCall,
  type FoundController,
} from './request/core';
export { Exchange, type OpenScope } from './request/exchange';
export { Injection } from './request/injection';
export { jobScope, type JobDetails, type JobScopes } from './request/jobs';
export { NodeExchange } from './request/node-exchange';
export type { NodeRequest, NodeResponse } from './request/node-response';
export type { Adapter, RequestOptions } from './request/options';
export { RequestScopes } from './request/scopes';
