import { type ReactNode, useEffect, useRef } from 'react';
import { plainCopy } from '../document/jsonc';
import type { Render } from './registry';

/** Renders an element for a plugin to fill, and has it filled again when the argument changes. */
export function Mount({ render, argument, className }: { render: Render; argument?: unknown; className?: string }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = container.current!;
    const cleanUp = render(element, plainCopy(argument));
    return () => {
      cleanUp?.();
      element.replaceChildren();
    };
  }, [render, argument]);
  return <div ref={container} className={className} />;
}
