import { type ReactNode, useState } from 'react';
import type { Json, JsonObject, Run } from '../api/types';
import { isObject } from '../document/jsonc';
import { Field } from '../forms/Field';
import { reportingErrors } from '../ui/notices';
import { Time, Values } from '../ui/parts';
import { displayText } from './calls';
import { resume } from './store';

interface AnswerProps {
  run: Run;
  node: string;
  question: JsonObject;
}

/** Shows what a paused run waits for: a time, the next step, an approval, or a value. */
export function Pause({ run, pause }: { run: Run; pause: NonNullable<Run['pauses']>[number] }): ReactNode {
  const { node, until } = pause;
  const question = isObject(pause.question) ? pause.question : { message: pause.question };
  return (
    <div className="callout">
      <p>
        {until ? (
          <>
            '{node}' waits until <Time at={until} />.
          </>
        ) : (
          displayText(question.message) || `'${node}' waits for an answer.`
        )}
      </p>
      {question.value != null && <Values value={question.value} />}
      {!until && <Answer run={run} node={node} question={question} />}
    </div>
  );
}

/** Shows the controls that resume the run, as suits the question. */
function Answer({ run, node, question }: AnswerProps): ReactNode {
  const [value, setValue] = useState<Json>();
  const answerWith = (answer: Json | undefined): (() => void) => reportingErrors(() => resume(run, { node, answer: answer ?? null }));
  if (question.step) {
    return (
      <div className="row">
        <button className="primary" onClick={reportingErrors(() => resume(run, { step: true }))}>
          Step
        </button>
        <button onClick={reportingErrors(() => resume(run, {}))}>Continue</button>
      </div>
    );
  }

  const isApproval = 'value' in question && !question.schema;
  if (isApproval) {
    return (
      <>
        <Field port={{ name: 'comment', schema: { type: 'string' } }} value={value} onChange={setValue} />
        <div className="row">
          <button className="primary" onClick={answerWith({ approved: true, comment: value })}>
            Approve
          </button>
          <button onClick={answerWith({ approved: false, comment: value })}>Reject</button>
        </div>
      </>
    );
  }

  return (
    <>
      <Field port={{ name: 'answer', schema: isObject(question.schema) ? question.schema : {} }} value={value} onChange={setValue} />
      <button className="primary" onClick={answerWith(value)}>
        Send answer
      </button>
    </>
  );
}
