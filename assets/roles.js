// Mends the accessibility of Dash's own controls, whenever React has drawn them anew.
(() => {
  const { byId } = sisdash;

  // A slider's thumb has no name, and those of p and λ hold positions, not values.
  function nameSliders() {
    for (const thumb of document.querySelectorAll(".control [role=slider]")) {
      const box = thumb.closest(".control").querySelector("input[id$=-box]");
      thumb.setAttribute("aria-labelledby", box.id.replace("-box", "-label"));
      thumb.setAttribute("aria-valuetext", box.value);
    }
  }

  // Checkboxes and radio buttons come wrapped in list box roles, which hide them from a reader.
  function unwrapOptions() {
    const wrappers = ".dash-options-list[role], .dash-options-list-option:is([role], [aria-selected])";
    for (const wrapper of document.querySelectorAll(wrappers)) {
      wrapper.removeAttribute("role");
      wrapper.removeAttribute("aria-selected");
    }
  }

  new MutationObserver((changes) => {
    if (changes.every(({ target }) => target.closest?.(".frame, .theatre"))) return;
    nameSliders();
    unwrapOptions();
    byId("projector")?.setAttribute("aria-pressed", document.documentElement.classList.contains("projector"));
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-selected", "value"] });
})();
