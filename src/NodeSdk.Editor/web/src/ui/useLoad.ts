import { useEffect, useState } from 'react';
import { get } from '../api/client';
import { messageOf } from './notices';

interface Loaded<T> {
  data?: T;
  error?: string;
  reload: () => void;
}

/** Gets a route of the API, and again every so many milliseconds if that is given. */
export function useLoad<T>(route: string | undefined, interval?: number): Loaded<T> {
  const [result, setResult] = useState<{ route: string; data?: T; error?: string }>();
  const [round, setRound] = useState(0);
  useEffect(() => {
    if (route === undefined) return;

    let isWanted = true;
    const load = (): void =>
      void get<T>(route)
        .then(
          data => ({ data }),
          error => ({ error: messageOf(error) }),
        )
        .then(found => isWanted && setResult({ route, ...found }));
    const timer = interval === undefined ? undefined : setInterval(load, interval);
    load();
    return () => {
      isWanted = false;
      clearInterval(timer);
    };
  }, [route, interval, round]);
  return { ...(result?.route === route ? result : {}), reload: () => setRound(last => last + 1) };
}
