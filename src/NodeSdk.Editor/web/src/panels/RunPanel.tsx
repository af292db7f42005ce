import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { JsonObject, Schema } from '../api/types';
import { type Graph, inputsOf, nodesOf, typeOf } from '../document/graph';
import { save } from '../editor/session';
import { isDirty, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { RunView } from '../runs/RunView';
import { startRun, useRun, watch } from '../runs/store';
import { attempt } from '../ui/notices';

export function RunPanel(): ReactNode {
  const [run, isPastRun] = [useRun(state => state.run), useEditor(state => !!state.readOnly && !state.saved)];
  return (
    <>
      {!isPastRun && <TestData hasRun={!!run} />}
      {run && <RunView run={run} isPastRun={isPastRun} />}
    </>
  );
}

function TestData({ hasRun }: { hasRun: boolean }): ReactNode {
  const [id, root, dirty] = useEditor(useShallow(state => [state.id, state.root, isDirty(state)] as const));
  const [inputs, setInputs] = useState<JsonObject>({});
  const [payload, setPayload] = useState<JsonObject>({});
  const [more, setMore] = useState<JsonObject>({});
  const triggers = nodesOf(root).filter(node => typeOf(node)?.kind === 'start');
  const trigger = triggers.find(node => node.id === more.trigger) ?? triggers[0];
  const [inputSchema, payloadSchema] = [schemaOfInputs(root), { ...(trigger && typeOf(trigger)?.outputSchema), required: [] }];
  const start = (step: boolean) =>
    attempt(async () => {
      if (dirty && !(await save())) return;

      const given = within(payloadSchema, payload);
      watch(
        await startRun(id, {
          inputs: within(inputSchema, inputs),
          trigger: trigger?.id,
          payload: Object.keys(given).length > 0 ? given : undefined,
          sessionId: more.session,
          step,
        }),
      );
    });
  return (
    <>
      <details open={!hasRun}>
        <summary>Test data</summary>
        <Fields schema={inputSchema} values={inputs} onChange={(name, value) => setInputs({ ...inputs, [name]: value })} />
        {trigger && <h3>From the trigger '{trigger.id}'</h3>}
        <Fields schema={payloadSchema} values={payload} onChange={(name, value) => setPayload({ ...payload, [name]: value })} />
        <Fields
          schema={{
            properties: {
              ...(triggers.length > 1 && { trigger: { enum: triggers.map(node => node.id), default: triggers[0]!.id } }),
              session: { type: 'string', description: 'For nodes that use session memory.' },
            },
          }}
          values={more}
          onChange={(name, value) => setMore({ ...more, [name]: value })}
        />
      </details>
      <div className="row">
        <button className="primary" onClick={start(false)}>
          {dirty ? 'Save and run' : 'Run'}
        </button>
        <button onClick={start(true)}>Step through</button>
      </div>
    </>
  );
}

function schemaOfInputs(root: Graph): Schema {
  const inputs = inputsOf(root);
  return {
    properties: Object.fromEntries(inputs),
    required: inputs.filter(([, schema]) => !schema.optional && schema.default === undefined).map(([name]) => name),
  };
}

/** The values that still have a field. A required switch that was left alone is off. */
function within(schema: Schema, values: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(schema.properties ?? {})
      .map(
        ([name, { type }]) =>
          [name, values[name] === undefined && type === 'boolean' && schema.required?.includes(name) ? false : values[name]] as const,
      )
      .filter(([, value]) => value !== undefined),
  );
}
