import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactNode } from 'react';
import type { Json } from '../api/types';

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps): ReactNode {
  return (
    <button type="button" className="icon" title={label} aria-label={label} {...rest}>
      <Icon size={16} />
    </button>
  );
}

export function Badge({ status }: { status: string }): ReactNode {
  return (
    <span className="badge" data-status={status}>
      {status}
    </span>
  );
}

export function Time({ at }: { at?: string }): ReactNode {
  if (!at) {
    return null;
  }

  return (
    <time dateTime={at} title={at}>
      {new Date(at).toLocaleString()}
    </time>
  );
}

/** Shows a link if the address is http or https, and otherwise nothing. */
export function DocsLink({ url, children }: { url?: string; children: ReactNode }): ReactNode {
  if (!url || !/^https?:\/\//i.test(url)) {
    return null;
  }

  return (
    <a href={url} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

/** Shows an object as a list of its members, and any other value as JSON. */
export function Values({ value }: { value: Json | undefined }): ReactNode {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return <JsonText value={value} />;
  }

  if (Object.keys(value).length === 0) {
    return <p className="hint">None</p>;
  }

  return (
    <dl className="values">
      {Object.entries(value).map(([name, member]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <JsonText value={member} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function JsonText({ value }: { value: Json | undefined }): ReactNode {
  return <pre>{JSON.stringify(value, null, 2)}</pre>;
}

/** Turns an identifier into a label: "maxTokens" into "Max tokens", and "vector_store" into "Vector store". */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
    .replace(/[_-]/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
