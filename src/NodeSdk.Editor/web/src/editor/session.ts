import { call, get, hasStatus, path, send } from '../api/client';
import type { Run, Validation, Workflow } from '../api/types';
import { loadCatalog } from '../document/catalog';
import { withGraphId } from '../document/graph';
import { locate, type Problem } from '../document/problems';
import { MASK } from '../document/secrets';
import { watchRun } from '../runs/store';
import { notify } from '../ui/notices';
import { navigate } from '../ui/router';
import { findDraft, storeDraft } from './drafts';
import { type EditorState, EMPTY_STATE, isDirty, isPastRun, replaceText, useEditor, withText } from './store';

/** The code of the diagnostic for a graph that breaks a rule of its model owner. */
const BROKEN_OWNER_RULE = 'NODE123';

/** How long the text must stay the same before the server is asked to check it. */
const CHECK_DELAY_MS = 350;

let checkTimer: ReturnType<typeof setTimeout> | undefined;

// After each change, keep the unsaved work in the browser and have the server check it.
useEditor.subscribe((state, before) => {
  const { id, text, saved, basedOn, secretsFrom, readOnly } = state;
  const isUnchanged = id === before.id && text === before.text && saved === before.saved && secretsFrom === before.secretsFrom;
  if (id === '' || isUnchanged) {
    return;
  }

  if (!readOnly) {
    storeDraft(id, isDirty(state) ? { text, basedOn, secretsFrom } : undefined);
  }

  // A failure is ignored here. A user who may only view is refused the check, and a save reports any other failure.
  clearTimeout(checkTimer);
  checkTimer = setTimeout(() => void check().catch(() => undefined), CHECK_DELAY_MS);
});

/** Loads a workflow, with any unsaved changes that the browser has kept. A new workflow exists only as such a draft. */
export async function loadWorkflow(id: string): Promise<EditorState> {
  const draft = findDraft(id);
  const [saved] = await Promise.all([draft ? findWorkflow(id) : get<Workflow>(path`workflows/${id}`), loadCatalog()]);
  const readOnly = whyReadOnly(saved);
  const restored = readOnly ? undefined : draft;
  if (restored && saved) {
    notify('Your unsaved changes are restored.');
  }

  if (saved?.rawDataProblem) {
    notify(saved.rawDataProblem);
  }

  const text = restored?.text ?? (saved?.text || '{}');
  const { basedOn, secretsFrom } = restored && saved ? restored : { basedOn: saved?.revision, secretsFrom: saved?.revision || undefined };
  return { ...EMPTY_STATE, id, saved, readOnly, basedOn, secretsFrom, ...withText(text, []) };
}

/** Loads a run, with the revision of the workflow that it began with. */
export async function loadRun(runId: string): Promise<{ state: EditorState; run: Run }> {
  const [run] = await Promise.all([get<Run>(path`runs/${runId}`), loadCatalog()]);
  const text = await loadRevisionText(run);
  const readOnly = `This is revision ${run.revision}, as it ran. Open the workflow to change it.`;
  return { state: { ...EMPTY_STATE, id: run.workflowId, readOnly, tab: 'Run', ...withText(text, []) }, run };
}

/** Replaces all that the editor shows. */
export function openEditor(state: EditorState, run?: Run): void {
  useEditor.setState(state, true);
  watchRun(run);
}

/** Saves the workflow, and returns whether it was saved. An inactive workflow may have errors, but none may break its owner's rules. */
export async function save(status?: Workflow['status']): Promise<boolean> {
  const { id, text, basedOn, secretsFrom, saved } = useEditor.getState();
  const willBeActive = (status ?? saved?.status) === 'active';
  const problems = await check();
  const obstacle = problems.find(problem => problem.code === BROKEN_OWNER_RULE || (problem.severity === 'error' && willBeActive));
  if (obstacle) {
    notify(`Not saved. ${obstacle.message}`);
    return false;
  }

  try {
    const stored = await call<Workflow>('PUT', path`workflows/${id}`, { graph: text, revision: basedOn, status, secretsFrom });
    recordSave(id, text, stored);
    if (stored.model?.editable === false) {
      openEditor(await loadWorkflow(id));
    }

    return true;
  } catch (error) {
    if (!hasStatus(error, 409)) {
      throw error;
    }

    await showConflict(id, basedOn, error);
    return false;
  }
}

/** Activates or deactivates the workflow, and saves any changes along with that. */
export async function setStatus(status: Workflow['status']): Promise<void> {
  const state = useEditor.getState();
  if (isDirty(state)) {
    await save(status);
    return;
  }

  const action = status === 'active' ? 'enable' : 'disable';
  const saved = await call<Workflow>('POST', path`workflows/${state.id}/${action}`);
  useEditor.setState({ saved });
}

/** Replaces the unsaved work with a saved revision. Undo brings the work back. */
export function revertTo(saved: Workflow): void {
  replaceText(saved.text);
  useEditor.setState({ saved, basedOn: saved.revision, secretsFrom: saved.revision, conflict: undefined });
}

/** Saves the work on top of a newer revision that someone else has saved. */
export async function overwrite(newest: Workflow): Promise<void> {
  useEditor.setState({ saved: newest, basedOn: newest.revision, conflict: undefined });
  await save();
}

/** Saves the work as a new workflow and opens that. The original stays as it was last saved. */
export async function saveAsCopy(copyId: string): Promise<void> {
  const state = useEditor.getState();
  if (copyId !== state.id && findDraft(copyId)) {
    throw new Error(`There is a workflow '${copyId}' already. Choose another id.`);
  }

  // Only a clone that the server makes has the secrets that the masks stand for.
  const hasMasks = !!state.saved && state.text.includes(`"${MASK}"`);
  let clone: Workflow | undefined;
  if (!isDirty(state) || hasMasks) {
    clone = await call<Workflow>('POST', path`workflows/${state.id}/clone`, { id: copyId, revision: state.secretsFrom });
  }

  try {
    if (isDirty(state)) {
      await call('PUT', path`workflows/${copyId}`, { graph: withGraphId(state.text, copyId), revision: clone?.revision });
    }
  } catch (error) {
    if (clone) {
      await send('DELETE', path`workflows/${copyId}`);
    }

    throw error;
  }

  storeDraft(state.id, undefined);
  navigate(path`workflows/${copyId}`);
}

/** Has the server check the text, and returns the problems. They are also shown, unless the text has changed meanwhile. */
async function check(): Promise<Problem[]> {
  const state = useEditor.getState();
  const { id, text, secretsFrom } = state;
  if (id === '' || isPastRun(state)) {
    return [];
  }

  const { diagnostics, problem } = await call<Validation>('POST', path`workflows/validate?id=${id}`, { graph: text, secretsFrom });
  const problems = locate(text, diagnostics, `${id}.graph.json`);
  if (problems.length === 0 && problem) {
    problems.push({ code: '', severity: 'error', message: problem, steps: [] });
  }

  if (useEditor.getState().text === text) {
    useEditor.setState({ problems });
  }

  return problems;
}

/** Gets a workflow, or nothing if the server has none of that id. */
async function findWorkflow(id: string): Promise<Workflow | undefined> {
  try {
    return await get<Workflow>(path`workflows/${id}`);
  } catch (error) {
    if (hasStatus(error, 404)) {
      return undefined;
    }

    throw error;
  }
}

/** Gets the graph file that a run began with, or an empty one if the server no longer has it. */
async function loadRevisionText(run: Run): Promise<string> {
  try {
    const response = await send('GET', path`workflows/${run.workflowId}/revisions/${run.revision}`);
    return await response.text();
  } catch (error) {
    if (hasStatus(error, 404)) {
      return '{}';
    }

    throw error;
  }
}

function whyReadOnly(workflow: Workflow | undefined): string | undefined {
  if (workflow?.file) {
    return `This workflow comes from the file ${workflow.file}. Change the file, or make a copy.`;
  }

  if (workflow?.model?.editable === false) {
    return 'This workflow is marked as not editable. Make a copy to change it.';
  }

  return undefined;
}

/** Records what the server has stored. While the request was under way, the user may have typed on or opened another workflow. */
function recordSave(id: string, sentText: string, stored: Workflow): void {
  const state = useEditor.getState();
  if (state.id !== id) {
    return;
  }

  const storedText = state.text === sentText ? { ...withText(stored.text, state.steps), secretsFrom: stored.revision } : {};
  useEditor.setState({ saved: stored, basedOn: stored.revision, ...storedText });
}

/** After the server has refused a save as a conflict, shows the newer revision. If there is none, it throws an error that says why. */
async function showConflict(id: string, basedOn: number | undefined, refusal: unknown): Promise<void> {
  const newest = await findWorkflow(id).catch(() => {
    throw refusal;
  });
  if (!newest) {
    useEditor.setState({ saved: undefined, basedOn: undefined });
    throw new Error('Someone has deleted this workflow. Save again to bring it back.');
  }

  if (newest.revision === basedOn) {
    throw refusal;
  }

  useEditor.setState({ conflict: newest });
}
