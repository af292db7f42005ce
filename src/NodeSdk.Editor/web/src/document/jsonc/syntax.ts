import { createScanner, type JSONScanner } from 'jsonc-parser';
import type { Json } from '../../api/types';
import { readLoosely } from './values';

/** A value as it is written, with all its white space and comments. */
export type Syntax = Leaf | Container;

/** A string, a number, a boolean or null. */
interface Leaf {
  text: string;
  value: Json;
}

/** An array or an object. */
export interface Container {
  isArray: boolean;
  entries: Entry[];
  /** The white space and comments before the closing bracket. */
  tail: string;
  hasTrailingComma: boolean;
}

/** An item of an array, or a member of an object. */
export interface Entry {
  /** The white space and comments before it. */
  before: string;
  key: string;
  /** The key as it is written, up to the value. */
  head: string;
  syntax: Syntax;
  beforeComma: string;
  /** A comment that ends its line. */
  lineComment: string;
}

/** A whole text: its value, and the white space and comments around that. */
interface SyntaxTree {
  before: string;
  root: Syntax;
  after: string;
}

const LINE_COMMENT = /^[ \t]*(\/\/.*|\/\*.*\*\/)(?=[ \t]*\r?\n)/;
const LONG_INTEGER = /^-?\d{16,}$/;

/** The syntax that each array and object was made from. */
const origins = new WeakMap<object, Container>();

export function readSyntax(text: string): SyntaxTree {
  return new Parser(text).readTree();
}

/** Makes a plain value from syntax. Each array and object in it remembers its syntax, for `originOf`. */
export function valueOf(syntax: Syntax): Json {
  if ('text' in syntax) {
    return syntax.value;
  }

  const value = syntax.isArray
    ? syntax.entries.map(entry => valueOf(entry.syntax))
    : Object.fromEntries(syntax.entries.map(entry => [entry.key, valueOf(entry.syntax)]));
  origins.set(value, syntax);
  return value;
}

/** Returns the syntax that an array or an object was made from, if `valueOf` made it. */
export function originOf(value: Json | undefined): Container | undefined {
  return typeof value === 'object' && value !== null ? origins.get(value) : undefined;
}

/** Reads valid JSON into syntax, and loses no character of it. */
class Parser {
  private readonly scanner: JSONScanner;
  /** The next token. */
  private token = '';
  /** The white space and comments before the next token. */
  private trivia = '';

  constructor(private readonly text: string) {
    this.scanner = createScanner(text, true);
  }

  readTree(): SyntaxTree {
    this.advance();
    const before = this.trivia;
    const root = this.readValue();
    return { before, root, after: this.trivia };
  }

  private readValue(): Syntax {
    const first = this.advance();
    if (first === '{' || first === '[') {
      return this.readContainer(first === '[');
    }

    return { text: first, value: LONG_INTEGER.test(first) ? readLoosely(first) : (JSON.parse(first) as Json) };
  }

  private readContainer(isArray: boolean): Container {
    const entries: Entry[] = [];
    let endsWithComma = false;
    while (this.token !== '}' && this.token !== ']') {
      const before = this.trivia;
      const key = isArray ? '' : (JSON.parse(this.token) as string);
      const head = isArray ? '' : this.readHead();
      const syntax = this.readValue();
      let beforeComma = '';
      endsWithComma = this.token === ',';
      if (endsWithComma) {
        beforeComma = this.trivia;
        this.advance();
      }

      entries.push({ before, key, head, syntax, beforeComma, lineComment: this.readLineComment() });
    }

    const tail = this.trivia;
    this.advance();
    return { isArray, entries, tail, hasTrailingComma: endsWithComma };
  }

  /** Reads a member's key and its colon, with the trivia after each. */
  private readHead(): string {
    const key = this.advance();
    const beforeColon = this.trivia;
    const colon = this.advance();
    return key + beforeColon + colon + this.trivia;
  }

  /** Takes a comment that ends the current line out of the trivia, because it belongs to the entry before it. */
  private readLineComment(): string {
    const comment = LINE_COMMENT.exec(this.trivia)?.[0] ?? '';
    this.trivia = this.trivia.slice(comment.length);
    return comment;
  }

  /** Moves past the next token, and returns it. */
  private advance(): string {
    const passed = this.token;
    const end = this.scanner.getPosition();
    this.scanner.scan();
    this.trivia = this.text.slice(end, this.scanner.getTokenOffset());
    this.token = this.text.slice(this.scanner.getTokenOffset(), this.scanner.getPosition());
    return passed;
  }
}
