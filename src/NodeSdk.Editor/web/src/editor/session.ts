import { ApiError, call, get, path, send } from '../api/client';
import type { Run, Validation, Workflow } from '../api/types';
import { loadCatalog } from '../document/catalog';
import { editGraph } from '../document/graph';
import { locate, type Problem } from '../document/problems';
import { MASK } from '../document/secrets';
import { watch } from '../runs/store';
import { notify } from '../ui/notices';
import { go } from '../ui/router';
import { findDraft, keepDraft } from './drafts';
import { BLANK, type EditorState, isDirty, replaceText, useEditor, withText } from './store';

const OWNER_RULE = 'NODE123';
const CHECK_DELAY = 350;

let checking: ReturnType<typeof setTimeout> | undefined;

useEditor.subscribe((state, before) => {
  if (
    state.id === '' ||
    (state.text === before.text && state.saved === before.saved && state.secretsFrom === before.secretsFrom && state.id === before.id)
  )
    return;

  if (!state.readOnly)
    keepDraft(state.id, isDirty(state) ? { text: state.text, basedOn: state.basedOn, secretsFrom: state.secretsFrom } : undefined);
  clearTimeout(checking);

  // A caller who may only view is refused the check, and a save reports any other failure.
  checking = setTimeout(() => void check().catch(() => undefined), CHECK_DELAY);
});

export async function loadWorkflow(id: string): Promise<EditorState> {
  const draft = findDraft(id);
  const [saved] = await Promise.all([
    get<Workflow>(path`workflows/${id}`).catch((error: ApiError) => (error.status === 404 && draft ? undefined : Promise.reject(error))),
    loadCatalog(),
  ]);
  const readOnly = saved?.file
    ? `This workflow comes from the file ${saved.file}. Change the file, or make a copy.`
    : saved?.model?.editable === false
      ? 'This workflow is marked as not editable. Make a copy to change it.'
      : undefined;
  const restored = readOnly ? undefined : draft;
  if (restored && saved) notify('Your unsaved changes are restored.');
  if (saved?.rawDataProblem) notify(saved.rawDataProblem);
  const { basedOn, secretsFrom } = restored && saved ? restored : { basedOn: saved?.revision, secretsFrom: saved?.revision || undefined };
  return { ...BLANK, id, saved, readOnly, basedOn, secretsFrom, ...withText(restored?.text ?? (saved?.text || '{}'), []) };
}

/** A run, on the revision that it began with. */
export async function loadRun(runId: string): Promise<[EditorState, Run]> {
  const [run] = await Promise.all([get<Run>(path`runs/${runId}`), loadCatalog()]);
  const text = await send('GET', path`workflows/${run.workflowId}/revisions/${run.revision}`).then(
    response => response.text(),
    (error: ApiError) => (error.status === 404 ? '{}' : Promise.reject(error)),
  );
  return [
    {
      ...BLANK,
      id: run.workflowId,
      readOnly: `This is revision ${run.revision}, as it ran. Open the workflow to change it.`,
      tab: 'Run',
      ...withText(text, []),
    },
    run,
  ];
}

export function open(state: EditorState, run?: Run): void {
  useEditor.setState(state, true);
  watch(run);
}

/** Has the server check the text, and shows what it finds. */
export async function check(): Promise<Problem[]> {
  const { id, text, secretsFrom, readOnly, saved } = useEditor.getState();
  if (id === '' || (readOnly && !saved)) return [];

  const { diagnostics, problem } = await call<Validation>('POST', path`workflows/validate?id=${id}`, { graph: text, secretsFrom });
  const problems: Problem[] =
    diagnostics.length === 0 && problem
      ? [{ code: '', severity: 'error', message: problem, steps: [] }]
      : locate(text, diagnostics, `${id}.graph.json`);
  if (useEditor.getState().text === text) useEditor.setState({ problems });
  return problems;
}

/** Gives whether it was saved. A draft may have errors, but never breaks its owner's rules. */
export async function save(status?: Workflow['status']): Promise<boolean> {
  const { id, text, basedOn, secretsFrom, saved } = useEditor.getState();
  const obstacle = (await check()).find(
    problem => problem.code === OWNER_RULE || (problem.severity === 'error' && (status ?? saved?.status) === 'active'),
  );
  if (obstacle) {
    notify(`Not saved. ${obstacle.message}`);
    return false;
  }

  try {
    const stored = await call<Workflow>('PUT', path`workflows/${id}`, { graph: text, revision: basedOn, status, secretsFrom });
    useEditor.setState(state =>
      state.id !== id
        ? state
        : {
            saved: stored,
            basedOn: stored.revision,
            ...(state.text === text && { ...withText(stored.text, state.steps), secretsFrom: stored.revision }),
          },
    );
    if (stored.model?.editable === false) open(await loadWorkflow(id));
    return true;
  } catch (error) {
    const newest =
      error instanceof ApiError && error.status === 409
        ? await get<Workflow>(path`workflows/${id}`).catch((missing: ApiError) => missing.status)
        : undefined;
    if (newest === 404) useEditor.setState({ saved: undefined, basedOn: undefined });
    if (typeof newest !== 'object' || newest.revision === basedOn)
      throw newest === 404 ? new Error('Someone has deleted this workflow. Save again to bring it back.') : error;

    useEditor.setState({ conflict: newest });
    return false;
  }
}

export async function setStatus(status: Workflow['status']): Promise<void> {
  const state = useEditor.getState();
  if (isDirty(state)) await save(status);
  else
    useEditor.setState({ saved: await call<Workflow>('POST', path`workflows/${state.id}/${status === 'active' ? 'enable' : 'disable'}`) });
}

/** Takes a saved revision in place of the work here, which undo brings back. */
export function takeRevision(saved: Workflow): void {
  replaceText(saved.text);
  useEditor.setState({ saved, basedOn: saved.revision, secretsFrom: saved.revision, conflict: undefined });
}

export async function overwrite(newest: Workflow): Promise<void> {
  useEditor.setState({ saved: newest, basedOn: newest.revision, conflict: undefined });
  await save();
}

export async function saveAsCopy(copyId: string): Promise<void> {
  const state = useEditor.getState();
  if (copyId !== state.id && findDraft(copyId)) throw new Error(`There is a workflow '${copyId}' already. Choose another id.`);

  // Only a clone has the secrets that the masks stand for.
  const isCloned = !isDirty(state) || (!!state.saved && state.text.includes(`"${MASK}"`));
  const clone = isCloned
    ? await call<Workflow>('POST', path`workflows/${state.id}/clone`, { id: copyId, revision: state.secretsFrom })
    : undefined;
  try {
    if (isDirty(state))
      await call('PUT', path`workflows/${copyId}`, {
        graph: editGraph(state.text, root => void (root.id &&= copyId)),
        revision: clone?.revision,
      });
  } catch (error) {
    if (clone) await send('DELETE', path`workflows/${copyId}`);
    throw error;
  }

  keepDraft(state.id, undefined);
  go(path`workflows/${copyId}`);
}
