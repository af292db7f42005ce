import type { ReactNode } from 'react';

interface PageProps {
  title: string;
  /** The controls beside the title. */
  tools?: ReactNode;
  error?: string;
  children: ReactNode;
}

interface FilterProps {
  /** The name of the filter, which is also the option that filters nothing. */
  label: string;
  value: string;
  options: string[];
  onChange: (value: string) => void;
}

/** Lays out any page but the editor. */
export function Page({ title, tools, error, children }: PageProps): ReactNode {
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

/** Shows a table, or a message if it has no rows. While the rows are undefined, as during loading, it shows nothing. */
export function Table({ columns, rows, empty }: { columns: string[]; rows?: ReactNode[]; empty: string }): ReactNode {
  if (!rows) {
    return null;
  }

  if (rows.length === 0) {
    return <p className="empty">{empty}</p>;
  }

  return (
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
  );
}

export function Filter({ label, value, options, onChange }: FilterProps): ReactNode {
  return (
    <select aria-label={label} value={value} onChange={event => onChange(event.target.value)}>
      <option value="">{label}</option>
      {options.map(option => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}
