import type { ReactNode } from 'react';
import type { Problem } from '../document/problems';

/** Shows the message of each problem, in the colour of its severity. */
export function ProblemMessages({ problems }: { problems: Problem[] }): ReactNode {
  return problems.map((problem, i) => (
    <p key={i} className={problem.severity}>
      {problem.message}
    </p>
  ));
}
