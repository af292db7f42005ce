import { useEffect, useState } from 'react';
import { get } from '../api/client';
import { messageOf } from './notices';

interface Result<T> {
  data?: T;
  error?: string;
}

/** Loads a route of the API, and loads it again at the interval if one is given. With no route, nothing is loaded. */
export function useLoad<T>(route: string | undefined, intervalMs?: number): Result<T> & { reload: () => void } {
  const [latest, setLatest] = useState<{ route: string; result: Result<T> }>();
  const [reloadCount, setReloadCount] = useState(0);
  useEffect(() => {
    if (route === undefined) {
      return;
    }

    let isCurrent = true;
    const load = async (): Promise<void> => {
      const result = await tryGet<T>(route);
      if (isCurrent) {
        setLatest({ route, result });
      }
    };

    const timer = intervalMs === undefined ? undefined : setInterval(() => void load(), intervalMs);
    void load();
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  }, [route, intervalMs, reloadCount]);

  const result = latest?.route === route ? latest?.result : undefined;
  return { ...result, reload: () => setReloadCount(count => count + 1) };
}

async function tryGet<T>(route: string): Promise<Result<T>> {
  try {
    return { data: await get<T>(route) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
