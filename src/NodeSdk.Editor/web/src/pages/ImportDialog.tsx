import { type ReactNode, useState } from 'react';
import { call } from '../api/client';
import type { WorkflowSummary } from '../api/types';
import { editGraph } from '../document/graph';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { messageOf } from '../ui/notices';
import { startWorkflow } from './NewDialog';

interface Conversion {
  format: string;
  text: string;
  losses: string[];
}

export function ImportDialog({ workflows, onClose }: { workflows: WorkflowSummary[]; onClose: () => void }): ReactNode {
  const [files, setFiles] = useState<{ source?: File; types?: File }>({});
  const [result, setResult] = useState<Conversion | string>();
  const choose = (name: keyof typeof files, file: File | undefined): void => {
    const chosen = { ...files, [name]: file };
    setFiles(chosen);
    setResult(undefined);
    if (chosen.source) convert(chosen.source, chosen.types).then(setResult, error => setResult(messageOf(error)));
  };
  const open = async (fields: FormData): Promise<void> => {
    const [id, { text }] = [fieldOf(fields, 'id').trim(), await convert(files.source!, files.types)];
    startWorkflow(
      id,
      editGraph(text, root => void (root.id &&= id)),
      workflows,
    );
  };

  return (
    <Dialog title="Import a graph" action="Open" onSubmit={open} onClose={onClose}>
      <label>
        A graph of NodeSdk, NetPad, Floww or FlowDrop
        <input type="file" required accept=".json" onChange={event => choose('source', event.target.files?.[0])} />
      </label>
      <label>
        Your own table of types, if any
        <input type="file" accept=".json" onChange={event => choose('types', event.target.files?.[0])} />
      </label>
      <IdField key={files.source?.name} initial={files.source?.name.replace(/(\.graph)?\.json$/i, '')} />
      {typeof result === 'string' ? (
        <p className="error">{result}</p>
      ) : (
        result && (
          <div className="callout">
            <p>
              Read as {result.format}. {result.losses.length === 0 ? 'All of it is carried over.' : 'This is not carried over:'}
            </p>
            <ul>
              {result.losses.map((loss, i) => (
                <li key={i}>{loss}</li>
              ))}
            </ul>
          </div>
        )
      )}
    </Dialog>
  );
}

async function convert(source: File, types: File | undefined): Promise<Conversion> {
  return call('POST', 'workflows/convert', { source: await textOf(source), types: types && (await textOf(types)) });
}

/** A graph file may be UTF-16, and one that is in no Unicode encoding is refused. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return new TextDecoder(bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}
