import { type ReactNode, useState } from 'react';
import type { Json, Run } from '../api/types';
import { isObject } from '../document/jsonc';
import { Field } from '../forms/Field';
import { attempt } from '../ui/notices';
import { Time, Values } from '../ui/parts';
import { show } from './calls';
import { resume } from './store';

/** What a paused run waits for: a time, the next step, an approval, or a value. */
export function Pause({ run, pause: { node, question, until } }: { run: Run; pause: NonNullable<Run['pauses']>[number] }): ReactNode {
  const [value, setValue] = useState<Json>();
  const asked = isObject(question) ? question : { message: question };
  const answer = (given: Json | undefined) => attempt(() => resume(run, { node, answer: given ?? null }));
  return (
    <div className="callout">
      <p>
        {until ? (
          <>
            '{node}' waits until <Time at={until} />.
          </>
        ) : (
          show(asked.message) || `'${node}' waits for an answer.`
        )}
      </p>
      {asked.value != null && <Values value={asked.value} />}
      {until ? undefined : asked.step ? (
        <div className="row">
          <button className="primary" onClick={attempt(() => resume(run, { step: true }))}>
            Step
          </button>
          <button onClick={attempt(() => resume(run, {}))}>Continue</button>
        </div>
      ) : 'value' in asked && !asked.schema ? (
        <>
          <Field port={{ name: 'comment', schema: { type: 'string' } }} value={value} onChange={setValue} />
          <div className="row">
            <button className="primary" onClick={answer({ approved: true, comment: value })}>
              Approve
            </button>
            <button onClick={answer({ approved: false, comment: value })}>Reject</button>
          </div>
        </>
      ) : (
        <>
          <Field port={{ name: 'answer', schema: isObject(asked.schema) ? asked.schema : {} }} value={value} onChange={setValue} />
          <button className="primary" onClick={answer(value)}>
            Send answer
          </button>
        </>
      )}
    </div>
  );
}
