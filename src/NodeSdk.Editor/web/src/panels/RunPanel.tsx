import { type ReactNode, useState } from 'react';
import type { JsonObject, Schema } from '../api/types';
import { type Graph, type GraphNode, inputsOf, nodesOf, typeOf } from '../document/graph';
import { save } from '../editor/session';
import { isDirty, isPastRun, useEditor } from '../editor/store';
import { Fields } from '../forms/Field';
import { RunView } from '../runs/RunView';
import { startRun, useRun, watchRun } from '../runs/store';
import { reportingErrors } from '../ui/notices';

/** Shows the form that starts a test run, and the run that is being watched. */
export function RunPanel(): ReactNode {
  const run = useRun(state => state.run);
  const showsPastRun = useEditor(isPastRun);
  return (
    <>
      {!showsPastRun && <TestData hasRun={!!run} />}
      {run && <RunView run={run} isPastRun={showsPastRun} />}
    </>
  );
}

function TestData({ hasRun }: { hasRun: boolean }): ReactNode {
  const id = useEditor(state => state.id);
  const root = useEditor(state => state.root);
  const hasChanges = useEditor(isDirty);
  const [inputs, setInputs] = useState<JsonObject>({});
  const [payload, setPayload] = useState<JsonObject>({});
  const [options, setOptions] = useState<JsonObject>({});
  const triggers = nodesOf(root).filter(node => typeOf(node)?.kind === 'start');
  const trigger = triggers.find(node => node.id === options.trigger) ?? triggers[0];
  const inputSchema = schemaOfInputs(root);
  const payloadSchema = { ...(trigger && typeOf(trigger)?.outputSchema), required: [] };

  const start = async ({ step }: { step: boolean }): Promise<void> => {
    if (hasChanges && !(await save())) {
      return;
    }

    const givenPayload = valuesToSend(payloadSchema, payload);
    const run = await startRun(id, {
      inputs: valuesToSend(inputSchema, inputs),
      trigger: trigger?.id,
      payload: Object.keys(givenPayload).length > 0 ? givenPayload : undefined,
      sessionId: options.session,
      step,
    });
    watchRun(run);
  };

  return (
    <>
      <details open={!hasRun}>
        <summary>Test data</summary>
        <Fields schema={inputSchema} values={inputs} onChange={(name, value) => setInputs({ ...inputs, [name]: value })} />
        {trigger && <h3>From the trigger '{trigger.id}'</h3>}
        <Fields schema={payloadSchema} values={payload} onChange={(name, value) => setPayload({ ...payload, [name]: value })} />
        <Fields schema={schemaOfOptions(triggers)} values={options} onChange={(name, value) => setOptions({ ...options, [name]: value })} />
      </details>
      <div className="row">
        <button className="primary" onClick={reportingErrors(() => start({ step: false }))}>
          {hasChanges ? 'Save and run' : 'Run'}
        </button>
        <button onClick={reportingErrors(() => start({ step: true }))}>Step through</button>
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

/** Returns the schema of the fields for the session and, if there are several, for the trigger. */
function schemaOfOptions(triggers: GraphNode[]): Schema {
  const session = { type: 'string', description: 'For nodes that use session memory.' };
  if (triggers.length <= 1) {
    return { properties: { session } };
  }

  const ids = triggers.map(node => node.id);
  return { properties: { trigger: { enum: ids, default: ids[0] }, session } };
}

/** Returns the values that still have a field in the schema. A required switch that was left alone is sent as off. */
function valuesToSend(schema: Schema, values: JsonObject): JsonObject {
  const entries = Object.entries(schema.properties ?? {}).map(([name, { type }]) => {
    const isUntouchedSwitch = values[name] === undefined && type === 'boolean' && schema.required?.includes(name);
    return [name, isUntouchedSwitch ? false : values[name]] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
