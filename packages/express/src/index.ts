export type { RequestOutcome } from '@tenon/core/request';
export { RequestContext } from './context';
export { controllers } from './controllers';
export { inject, type Handler } from './inject';
export { mountApp, type AppRouter, type ControllerEntry, type MountableApp } from './mount-app';
export { requestScope, scopeOf, type RequestScopeMiddleware, type RequestScopeOptions } from './request-scope';
export { REQUEST } from './request-token';
export { All, Controller, Delete, Get, Head, Options, Patch, Post, Put } from './routes';
export type { ControllerDecorator, Middleware, RouteDecorator } from './routes';
