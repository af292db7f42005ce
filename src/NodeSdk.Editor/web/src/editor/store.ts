import { create } from 'zustand';
import type { Workflow } from '../api/types';
import { editGraph, type Graph, nestedGraphAt, readGraph, type Step } from '../document/graph';
import type { Problem } from '../document/problems';
import { notify } from '../ui/notices';

/** A state that undo can return to: a text, and the revision whose secrets its masks stand for. */
interface Version {
  text: string;
  secretsFrom?: number;
}

/** The workflow that is open. Its text is what is edited and saved, and `root` and `graph` are read from that. */
export interface EditorState extends Version {
  id: string;
  /** The workflow as the server last returned it. A new workflow has none. */
  saved?: Workflow;
  /** The revision that the text was made from. */
  basedOn?: number;
  /** Why it cannot be changed, if that is so. */
  readOnly?: string;
  root: Graph;
  /** The way into the nested graph that is shown. */
  steps: Step[];
  /** The graph that is shown: the root, or a nested one. */
  graph: Graph;
  past: Version[];
  future: Version[];
  problems: Problem[];
  /** A newer revision by someone else, which has made a save fail. */
  conflict?: Workflow;
  /** The title of the side panel's open tab. */
  tab: string;
}

const MAX_UNDO_STEPS = 200;
const TYPING_PAUSE_MS = 1000;

export const EMPTY_STATE: EditorState = {
  id: '',
  text: '{}',
  root: {},
  steps: [],
  graph: {},
  past: [],
  future: [],
  problems: [],
  tab: 'Settings',
};

export const useEditor = create<EditorState>(() => EMPTY_STATE);

let lastEdit: { topic?: string; at: number } = { at: 0 };

/** Returns the state that follows from a text. If the nested graph that was shown is gone, the root is shown. */
export function withText(text: string, steps: Step[]): Pick<EditorState, 'text' | 'root' | 'steps' | 'graph'> {
  const root = readGraph(text);
  const graph = nestedGraphAt(root, steps);
  return { text, root, steps: graph ? steps : [], graph: graph ?? root };
}

/** Whether there are unsaved changes. */
export function isDirty(state: EditorState): boolean {
  return !state.readOnly && state.text !== state.saved?.text;
}

/** Whether the editor shows the revision of an earlier run, and not the workflow itself. */
export function isPastRun(state: EditorState): boolean {
  return !!state.readOnly && !state.saved;
}

/** Changes the graph that is shown, as one step of undo. Edits of one topic in quick succession share a step. */
export function edit(change: (graph: Graph, root: Graph) => void, topic?: string): void {
  const { text, steps } = useEditor.getState();
  const changedText = editGraph(text, root => change(nestedGraphAt(root, steps)!, root));
  replaceText(changedText, topic);
}

/** Replaces the whole text, as one step of undo. If the workflow is read-only, it says why instead. */
export function replaceText(text: string, topic?: string): void {
  const state = useEditor.getState();
  if (text === state.text) {
    return;
  }

  if (state.readOnly) {
    notify(state.readOnly);
    return;
  }

  const sharesStep = topic !== undefined && topic === lastEdit.topic && Date.now() - lastEdit.at < TYPING_PAUSE_MS;
  lastEdit = { topic, at: Date.now() };
  useEditor.setState({
    ...withText(text, state.steps),
    past: sharesStep ? state.past : [...state.past.slice(1 - MAX_UNDO_STEPS), { text: state.text, secretsFrom: state.secretsFrom }],
    future: [],
  });
}

export function undo(): void {
  restoreVersion('past', 'future');
}

export function redo(): void {
  restoreVersion('future', 'past');
}

/** Shows the nested graph that the steps lead to. With no steps, it shows the root. */
export function showGraphAt(steps: Step[]): void {
  useEditor.setState(state => withText(state.text, steps));
}

/** Takes the latest version out of one list and shows it, and puts the current version in the other list. */
function restoreVersion(from: 'past' | 'future', to: 'past' | 'future'): void {
  lastEdit = { at: 0 };
  const state = useEditor.getState();
  const version = state[from].at(-1);
  if (!version) {
    return;
  }

  useEditor.setState({
    ...version,
    ...withText(version.text, state.steps),
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], { text: state.text, secretsFrom: state.secretsFrom }],
  });
}
