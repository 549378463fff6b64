export { RequestContext, type RequestOutcome } from './context';
export { controllers } from './controllers';
export { inject, type Handler } from './inject';
export type { RequestScopeOptions } from './options';
export { requestScope, scopeOf, type RequestScopeMiddleware } from './request-scope';
export { All, Controller, Delete, Get, Head, Options, Patch, Post, Put } from './routes';
