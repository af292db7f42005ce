import type { ReactNode } from 'react';

export function Page({
  title,
  tools,
  error,
  children,
}: {
  title: string;
  tools?: ReactNode;
  error?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <main className="page">
      <header className="title">
        <h1>{title}</h1>
        {tools}
      </header>
      {error && <p className="error">{error}</p>}
      {children}
    </main>
  );
}

/** Shows nothing until there are rows, or it is known that there are none. */
export function Table({ columns, rows, empty }: { columns: string[]; rows?: ReactNode[]; empty: string }): ReactNode {
  return (
    rows &&
    (rows.length === 0 ? (
      <p className="empty">{empty}</p>
    ) : (
      <table>
        <thead>
          <tr>
            {columns.map(name => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
    ))
  );
}

export function Filter({
  label,
  value,
  options,
  onChange,
}: {
  label: string;
  value: string;
  options: string[];
  onChange: (value: string) => void;
}): ReactNode {
  return (
    <select aria-label={label} value={value} onChange={event => onChange(event.target.value)}>
      <option value="">{label}</option>
      {options.map(option => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}
