import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactNode } from 'react';
import type { Json } from '../api/types';

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: { icon: LucideIcon; label: string } & ButtonHTMLAttributes<HTMLButtonElement>): ReactNode {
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
  return (
    at && (
      <time dateTime={at} title={at}>
        {new Date(at).toLocaleString()}
      </time>
    )
  );
}

/** Only a web address becomes a link. */
export function DocsLink({ url, children }: { url?: string; children: ReactNode }): ReactNode {
  return (
    url &&
    /^https?:\/\//i.test(url) && (
      <a href={url} target="_blank" rel="noreferrer">
        {children}
      </a>
    )
  );
}

/** An object is shown as its members. */
export function Values({ value }: { value: Json | undefined }): ReactNode {
  const text = (item: Json | undefined): ReactNode => <pre>{JSON.stringify(item, null, 2)}</pre>;
  return typeof value !== 'object' || value === null || Array.isArray(value) ? (
    text(value)
  ) : Object.keys(value).length === 0 ? (
    <p className="hint">None</p>
  ) : (
    <dl className="values">
      {Object.entries(value).map(([name, item]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{text(item)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** "maxTokens" and "vector_store" as people write them. */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
    .replace(/[_-]/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
