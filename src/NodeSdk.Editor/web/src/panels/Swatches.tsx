import type { ReactNode } from 'react';

const COLORS = {
  'Usual colour': undefined,
  Red: '#dc2626',
  Orange: '#ea580c',
  Yellow: '#ca8a04',
  Green: '#16a34a',
  Blue: '#2563eb',
  Purple: '#9333ea',
  Grey: '#64748b',
};

/** Lets the user choose a colour from a row of buttons. */
export function Swatches({ value, onChange }: { value?: string; onChange: (color?: string) => void }): ReactNode {
  return (
    <div className="swatches" role="group" aria-label="Colour">
      {Object.entries(COLORS).map(([name, color]) => (
        <button
          key={name}
          title={name}
          aria-label={name}
          aria-pressed={color === value}
          style={{ background: color }}
          onClick={() => onChange(color)}
        />
      ))}
    </div>
  );
}
