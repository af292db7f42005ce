import { type ReactNode, useState } from 'react';
import { call } from '../api/client';
import type { WorkflowSummary } from '../api/types';
import { withGraphId } from '../document/graph';
import { Dialog, fieldOf, IdField } from '../ui/Dialog';
import { messageOf } from '../ui/notices';
import { startWorkflow } from './NewDialog';

/** A graph file that the server has made from a file of some format, with a list of what it could not carry over. */
interface Conversion {
  format: string;
  text: string;
  losses: string[];
}

/** Converts a file to a graph, shows what would be lost, and opens the result as a new workflow. */
export function ImportDialog({ workflows, onClose }: { workflows: WorkflowSummary[]; onClose: () => void }): ReactNode {
  const [files, setFiles] = useState<{ source?: File; types?: File }>({});
  const [preview, setPreview] = useState<{ conversion?: Conversion; error?: string }>({});
  const choose = (name: keyof typeof files, file: File | undefined): void => {
    const chosen = { ...files, [name]: file };
    setFiles(chosen);
    setPreview({});
    if (chosen.source) {
      convert(chosen.source, chosen.types).then(
        conversion => setPreview({ conversion }),
        error => setPreview({ error: messageOf(error) }),
      );
    }
  };

  const importFile = async (fields: FormData): Promise<void> => {
    const id = fieldOf(fields, 'id').trim();
    const { text } = await convert(files.source!, files.types);
    startWorkflow(id, withGraphId(text, id), workflows);
  };

  return (
    <Dialog title="Import a graph" action="Open" onSubmit={importFile} onClose={onClose}>
      <label>
        A graph of NodeSdk, NetPad, Floww or FlowDrop
        <input type="file" required accept=".json" onChange={event => choose('source', event.target.files?.[0])} />
      </label>
      <label>
        Your own table of types, if any
        <input type="file" accept=".json" onChange={event => choose('types', event.target.files?.[0])} />
      </label>
      <IdField key={files.source?.name} initial={files.source?.name.replace(/(\.graph)?\.json$/i, '')} />
      {preview.error !== undefined && <p className="error">{preview.error}</p>}
      {preview.conversion && <ConversionSummary conversion={preview.conversion} />}
    </Dialog>
  );
}

function ConversionSummary({ conversion: { format, losses } }: { conversion: Conversion }): ReactNode {
  return (
    <div className="callout">
      <p>
        Read as {format}. {losses.length === 0 ? 'All of it is carried over.' : 'This is not carried over:'}
      </p>
      <ul>
        {losses.map((loss, i) => (
          <li key={i}>{loss}</li>
        ))}
      </ul>
    </div>
  );
}

async function convert(source: File, types: File | undefined): Promise<Conversion> {
  return call('POST', 'workflows/convert', { source: await readFile(source), types: types && (await readFile(types)) });
}

/** Reads a file as UTF-8 or UTF-16, and refuses one that is neither. */
async function readFile(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}

/** Recognises UTF-16 by its byte order mark, or by the zero byte in the first character. */
function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) {
    return 'utf-16le';
  }

  if (bytes[0] === 0xfe || bytes[0] === 0) {
    return 'utf-16be';
  }

  return 'utf-8';
}
