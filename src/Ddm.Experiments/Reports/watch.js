// Under `ddm run --watch`, follows the result: the watch keeps a small script up to date, which calls ddmWatch.
// A script is the one thing that a page opened from a file may load from beside it.
function followWatch() {
  const failure = make("pre", { id: "failure", role: "alert", hidden: true });
  document.body.prepend(failure);
  let shown = null;

  window.ddmWatch = ({ report, error }) => {
    shown ??= report;
    if (report !== shown) location.reload();
    const message = error ? `This is the last result. The script has failed since:\n${error}` : "";
    if (failure.textContent !== message) failure.textContent = message;
    failure.hidden = !error;
  };

  function ask() {
    const script = make("script", { src: `.ddm/watch.js?${Date.now()}` });
    const again = (milliseconds) => () => {
      script.remove();
      setTimeout(ask, milliseconds);
    };
    script.addEventListener("load", again(250));
    script.addEventListener("error", again(shown === null ? 1000 : 3000));
    document.head.append(script);
  }

  ask();
}

if ("watched" in document.body.dataset || location.search === "?watch") followWatch();
