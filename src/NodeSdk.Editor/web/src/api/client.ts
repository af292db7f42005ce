import { create } from 'zustand';
import type { Diagnostic } from './types';

const KEY = `nodesdk.key.${location.pathname}`;

/** Whether the server has asked for a key. */
export const useLocked = create<boolean>(() => false);

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}

export function setKey(key: string): void {
  sessionStorage.setItem(KEY, key);
  useLocked.setState(false, true);
}

/** A path in which every value is percent-encoded. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Addresses are relative to the page, so a prefix or a proxy's path needs no setting. */
export async function send(method: string, route: string, body?: unknown, init: RequestInit = {}): Promise<Response> {
  const key = sessionStorage.getItem(KEY);
  const headers = {
    'Content-Type': 'application/json',
    ...(key ? { Authorization: `Bearer ${key}` } : {}),
    ...(init.headers as Record<string, string>),
  };
  const response = await fetch(`api/${route}`, {
    ...init,
    method,
    headers,
    body: body === undefined ? undefined : JSON.stringify(body),
  }).catch(() => {
    throw new ApiError('The server cannot be reached.', 0);
  });
  if (response.ok) return response;

  if (response.status === 401) useLocked.setState(true, true);
  const problem = (await response.json().catch(() => ({}))) as { detail?: string; diagnostics?: Diagnostic[] };
  throw new ApiError(problem.detail ?? `The server answered ${response.status}.`, response.status, problem.diagnostics);
}

export async function call<T>(method: string, route: string, body?: unknown): Promise<T> {
  return (await send(method, route, body)).json() as Promise<T>;
}

export function get<T>(route: string): Promise<T> {
  return call<T>('GET', route);
}
