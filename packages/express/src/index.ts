export { RequestContext, type RequestOutcome } from './context';
export { controllers } from './controllers';
export { inject, type Handler } from './inject';
export { mountApp, type AppRouter } from './mount-app';
export type { RequestScopeOptions } from './options';
export { requestScope, scopeOf, type RequestScopeMiddleware } from './request-scope';
export { REQUEST } from './request-token';
export { All, Controller, Delete, Get, Head, Options, Patch, Post, Put } from './routes';
