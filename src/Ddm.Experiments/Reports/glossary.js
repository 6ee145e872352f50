// Not every browser unfolds the place that a link leads to, and none does for printing.
for (const link of document.querySelectorAll("a.symbol")) {
  link.addEventListener("click", () => (document.querySelector(link.hash).closest("details").open = true));
}

addEventListener("beforeprint", () => document.querySelectorAll(".glossary").forEach((each) => (each.open = true)));
