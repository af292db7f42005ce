export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

/** The types that a user can choose for an input or a variable. */
export const JSON_TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array'];

/** The part of JSON Schema that the editor reads, with NodeSdk's own keywords. */
export interface Schema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: Json;
  optional?: boolean;
  enum?: Json[];
  format?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  discriminator?: { propertyName: string };
  $ref?: string;
  $defs?: Record<string, Schema>;
  'x-connectable'?: boolean;
  'x-configurable'?: boolean;
  'x-branch'?: boolean;
  'x-branches-from'?: string;
  'x-extra-parameters'?: boolean;
  'x-subgraph'?: string[];
  'x-primary'?: boolean;
  'x-secret'?: boolean;
  'x-literal'?: boolean;
  'x-multiline'?: boolean;
  'x-label'?: string;
  'x-color'?: string;
  'x-help'?: string;
  'x-placeholder'?: string;
  'x-section'?: string;
  'x-option-labels'?: Record<string, string>;
}

/** The role that a node type has in a workflow. A model owner sets rules for each. */
export type Kind = 'start' | 'element' | 'gateway' | 'link' | 'subprocess' | 'swimlane' | 'annotation';

/** One version of a node type, as the server's catalog describes it. */
export interface NodeType {
  id: string;
  version: string;
  category: string;
  tags: string[];
  label: string;
  description?: string;
  icon: string;
  color: string;
  docsUrl?: string;
  aliases?: string[];
  shape?: string;
  supportedShapes?: string[];
  deprecated?: boolean;
  provider: string;
  kind: Kind;
  parameterSchema: Schema;
  outputSchema: Schema;
}

/** A model owner's labels and limits for one kind of node. */
export interface ComponentRules {
  label: string;
  pluralLabel: string;
  docsUrl?: string;
  favorites: string[];
  max?: number;
  maxSuccessors?: number;
}

/** A model owner: a kind of workflow, with the rules that such workflows must follow. */
export interface Owner {
  id: string;
  label: string;
  description?: string;
  problem?: string;
  components?: Partial<Record<Kind, ComponentRules>>;
  parallelEdgesNeedBranches?: boolean;
  contexts?: { id: string; label?: string; nodes: string[] }[];
  dependencies?: { node: string; follows: string[] }[];
  rawData?: 'withModel' | 'apart' | 'none';
}

/** A workflow's metadata, which its file holds under `x-model`. */
export interface ModelInfo {
  owner?: string;
  context?: string;
  label?: string;
  version?: string;
  tags?: string[];
  documentation?: string;
  changelog?: string;
  editable?: boolean;
  exportable?: boolean;
  template?: boolean;
}

/** A finding about a graph file, at a line and a column that both count from 1. */
export interface Diagnostic {
  code: string;
  severity: 'error' | 'warning';
  message: string;
  file: string;
  line: number;
  column: number;
  /** The name of the node's parameter that it is about, if any. */
  parameter?: string;
}

export interface Validation {
  valid: boolean;
  problem: string | null;
  diagnostics: Diagnostic[];
}

export interface WorkflowSummary {
  id: string;
  revision: number;
  status: 'draft' | 'active';
  file?: string;
  savedAt?: string;
  problem?: string;
  model?: ModelInfo;
}

export interface Workflow extends WorkflowSummary {
  text: string;
  triggers: { id: string; active: boolean; problem?: string; next?: string[] }[];
  tokens?: { name: string; label: string | null; default: string | null }[];
  rawDataProblem?: string;
}

export interface NodeError {
  code: string;
  message: string;
}

export interface Run {
  id: string;
  workflowId: string;
  revision: number;
  status: 'queued' | 'running' | 'paused' | 'completed' | 'failed' | 'cancelled';
  outputs: JsonObject;
  error?: NodeError;
  pauses?: { node: string; question?: Json; until?: string }[];
  trigger?: string;
  sessionId?: string;
  createdAt: string;
  finishedAt?: string;
}

export interface RunEvent {
  name: string;
  node?: string;
  type?: string;
  time: string;
  durationMs?: number;
  data?: Json;
  error?: NodeError;
}

export interface Extension {
  id: string;
  name?: string;
  version?: string;
  description?: string;
  state: string;
  failure: string | null;
  permissions?: string[];
  nodes: string[];
  features: string[];
  services: string[];
  routes: string[];
  editorPlugins: string[];
}

export interface Variable {
  name: string;
  type: string;
  sensitive: boolean;
  value: Json;
}
