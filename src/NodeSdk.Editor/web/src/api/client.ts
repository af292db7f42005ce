import { create } from 'zustand';
import type { Diagnostic } from './types';

const STORAGE_KEY = `nodesdk.key.${location.pathname}`;

/** Whether the server has asked for a key. */
export const useLocked = create<boolean>(() => false);

/** A request that failed. The status is 0 if the server could not be reached. */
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
  sessionStorage.setItem(STORAGE_KEY, key);
  useLocked.setState(false, true);
}

/** Builds a path from a template literal, and percent-encodes each value in it. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Sends a request to the API, and throws an `ApiError` if it fails. The address is relative to the page, so a prefix needs no setting. */
export async function send(method: string, route: string, body?: unknown, init: RequestInit = {}): Promise<Response> {
  const key = sessionStorage.getItem(STORAGE_KEY);
  const headers = {
    'Content-Type': 'application/json',
    ...(key ? { Authorization: `Bearer ${key}` } : {}),
    ...(init.headers as Record<string, string>),
  };
  const request = { ...init, method, headers, body: body === undefined ? undefined : JSON.stringify(body) };
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new ApiError('The server cannot be reached.', 0);
  });
  if (response.ok) {
    return response;
  }

  if (response.status === 401) {
    useLocked.setState(true, true);
  }

  const problem = (await response.json().catch(() => ({}))) as { detail?: string; diagnostics?: Diagnostic[] };
  throw new ApiError(problem.detail ?? `The server answered ${response.status}.`, response.status, problem.diagnostics);
}

/** Sends a request to the API, and reads the response as JSON. */
export async function call<T>(method: string, route: string, body?: unknown): Promise<T> {
  const response = await send(method, route, body);
  return response.json() as Promise<T>;
}

export function get<T>(route: string): Promise<T> {
  return call<T>('GET', route);
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}
