// Follows `ddm run --watch`: the watch keeps a small script up to date, which calls ddmWatch.
// A script is the one thing that a page opened from a file may load from beside it.
function followWatch() {
  const failure = make("pre", { id: "failure", role: "alert", hidden: true });
  document.body.prepend(failure);
  // The report that the first answer named, or "" if no watch had been there yet.
  let shown = null;

  window.ddmWatch = ({ report, error }) => {
    shown ??= report;
    if (report !== shown) location.reload();
    if (failure.textContent !== (error ?? "")) failure.textContent = error ?? "";
    failure.hidden = !error;
  };

  function ask() {
    const script = make("script", { src: `.ddm/watch.js?${Date.now()}` });
    const again = (milliseconds) => {
      script.remove();
      setTimeout(ask, milliseconds);
    };
    script.addEventListener("load", () => again(250));
    script.addEventListener("error", () => {
      shown ??= "";
      again(2000);
    });
    document.head.append(script);
  }

  ask();
}

// A watch may start after a file was opened. A server is asked only for a page that a watch has made.
if (location.protocol === "file:" || "watched" in document.body.dataset || location.search === "?watch") followWatch();
