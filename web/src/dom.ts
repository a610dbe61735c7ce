// Building elements. Strings only ever become text nodes and attributes, so nothing that a user wrote is read as markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(text: string, action: () => unknown, label = text): HTMLButtonElement {
  const made = element("button", { type: "button", "aria-label": label }, text);
  made.addEventListener("click", action);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** One message a topic, which stays until it is closed or replaced. */
export function notify(topic: string, ...content: (Node | string)[]): void {
  dismiss(topic);
  const message = element("p", { id: `notice-${topic}` }, element("span", {}, ...content));
  message.append(button("Close", () => message.remove(), "Close this message"));
  byId("notices").append(message);
}

export function dismiss(topic: string): void {
  document.getElementById(`notice-${topic}`)?.remove();
}

/** For screen readers. */
export function announce(text: string): void {
  byId("announcement").textContent = text;
}

/** Says whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
