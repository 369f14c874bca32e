// What the other scripts share. Dash loads the files of this folder in alphabetical order.
window.sisdash = {
  // Handlers for buttons, by their data-action.
  actions: {},

  byId: (id) => document.getElementById(id),

  make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  // Text stays text; only the subscripts of F_II, λc and ℓmax are set as such.
  rich(text) {
    const marked = text.replace(/(F)_(II)|(λ)(c)\b|(ℓ)(max)/g, "$1$3$5\0$2$4$6\0");
    return marked.split("\0").map((piece, i) => (i % 2 ? sisdash.make("sub", {}, piece) : piece));
  },

  write(id, text) {
    const element = sisdash.byId(id);
    if (!element || element.dataset.text === text) return;
    element.dataset.text = text;
    element.replaceChildren(...(text ? sisdash.rich(text) : []));
  },

  // Every page lies directly under the path prefix, so relative addresses hold behind a proxy.
  address: (path, query) => `${path}?${new URLSearchParams(query)}`,

  isDark: () => matchMedia("(prefers-color-scheme: dark)").matches,
};

document.addEventListener("click", (event) => {
  const button = event.target.closest?.("[data-action]");
  if (button) sisdash.actions[button.dataset.action](button);
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (button || !menu.contains(event.target)) menu.open = false;
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  document.querySelector(".menu[open]")?.removeAttribute("open");
  document.activeElement?.closest(".help")?.classList.add("dismissed");
});
document.addEventListener("focusout", (event) => event.target.closest?.(".help")?.classList.remove("dismissed"));
