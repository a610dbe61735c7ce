// What the editor knows of the language: colours, completions and help.

import { autocompletion, type Completion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { element } from "./dom";
import type { Entry } from "./events";

export interface Vocabulary {
  catalog: Map<string, Entry>;
  names: string[];
}

const NAME = /[\p{L}_%][\p{L}\d_%]*/u;

interface Nesting {
  comments: number;
  isInString: boolean;
}

function token(stream: StringStream, state: Nesting, { catalog }: Vocabulary): string | null {
  if (state.isInString || (state.comments === 0 && stream.eat('"'))) {
    stream.match(/^(\\.?|[^"\\])*/);
    state.isInString = !stream.eat('"');
    return "string";
  }
  if (stream.match("/*")) state.comments++;
  else if (state.comments > 0 && stream.match("*/")) state.comments--;
  else if (state.comments > 0) stream.next();
  else if (stream.match(/^\d+\.?\d*([eb][-+]?\d+)?/i)) return "number";
  else if (stream.match(NAME)) {
    const kind = catalog.get(stream.current().toLowerCase())?.kind;
    return kind === "keyword" ? "keyword" : kind ? "builtin" : null;
  } else {
    stream.next();
    return null;
  }
  return "comment";
}

function completions(context: CompletionContext, { catalog, names }: Vocabulary): CompletionResult | null {
  const typed = context.matchBefore(NAME);
  const from = typed?.from ?? context.pos;
  const option = /(\w+)\s*[:=]\s*$/.exec(context.state.sliceDoc(Math.max(0, from - 80), from))?.[1];
  const choices = catalog.get(option?.toLowerCase() ?? "")?.choices ?? [];
  if (choices.length > 0) return { from, options: choices.map((label) => ({ label })) };
  // Most variables are one letter, which begins many names.
  if (context.pos - from < 2 && !context.explicit) return null;
  const builtIn = ({ name, usage, help }: Entry): Completion => ({ label: name, ...(help && { info: `${usage}: ${help}` }) });
  return { from, options: [...names.map((label) => ({ label, boost: 1 })), ...[...catalog.values()].map(builtIn)] };
}

function help(view: EditorView, position: number, { catalog }: Vocabulary): Tooltip | null {
  const word = view.state.wordAt(position);
  const entry = word && catalog.get(view.state.sliceDoc(word.from, word.to).toLowerCase());
  if (!word || !entry?.help) return null;
  const dom = element("div", { class: "help" }, element("code", {}, entry.usage), " ", entry.help);
  return { pos: word.from, end: word.to, create: () => ({ dom }) };
}

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.standard(tags.variableName), class: "builtin" },
  { tag: tags.number, class: "number" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
]);

export function language(vocabulary: Vocabulary): Extension {
  return [
    StreamLanguage.define<Nesting>({
      startState: () => ({ comments: 0, isInString: false }),
      token: (stream, state) => token(stream, state, vocabulary),
    }),
    syntaxHighlighting(COLOURS),
    autocompletion({ override: [(context) => completions(context, vocabulary)], icons: false }),
    hoverTooltip((view, position) => help(view, position, vocabulary)),
  ];
}
