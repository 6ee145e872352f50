/// Opens a page in the headless Chromium that is already installed. Nothing is ever downloaded.
module Ddm.Tests.Browser

open System
open System.Collections.Concurrent
open System.IO
open System.Threading.Tasks
open Expecto
open PuppeteerSharp

let wait (work: Task<'T>) = work.GetAwaiter().GetResult()

let finish (work: Task) = work.GetAwaiter().GetResult()

let private chromium () =
    match Environment.GetEnvironmentVariable "DDM_CHROMIUM" with
    | null
    | "" ->
        [ for folder in (Environment.GetEnvironmentVariable "PATH").Split Path.PathSeparator do
              for name in [ "chromium"; "chromium-browser"; "google-chrome"; "chrome.exe" ] do
                  Path.Combine(folder, name) ]
        |> List.tryFind File.Exists
        |> Option.defaultWith (fun () -> failtest "no Chromium on PATH: install it, or name it in DDM_CHROMIUM")
    | path -> path

let private flags =
    [| "--disable-gpu"
       "--disable-quic"
       "--no-first-run"
       "--disable-background-networking"
       "--disable-component-update"
       "--disable-sync"
       // Chromium's sandbox refuses to start as root.
       if not (OperatingSystem.IsWindows()) && Environment.IsPrivilegedProcess then
           "--no-sandbox" |]

/// An open page, and what has gone wrong in it.
type Tab(page: IPage, address: string) =
    let problems = ConcurrentQueue<string>()

    // A page that was opened from a file looks beside itself for a watch.
    let isOfWatch (url: string) =
        not (isNull url)
        && url.StartsWith(Uri(Uri address, ".ddm/watch.js").AbsoluteUri, StringComparison.Ordinal)

    do
        page.PageError.Add(fun error -> problems.Enqueue $"exception: {error.Message}")

        page.Console.Add(fun logged ->
            if
                logged.Message.Type = ConsoleType.Error
                && not (isOfWatch logged.Message.Location.URL)
            then
                problems.Enqueue $"console: {logged.Message.Text}")

        page.Request.Add(fun sent ->
            let url = sent.Request.Url

            if
                url <> address
                && not (isOfWatch url || url.StartsWith("data:", StringComparison.Ordinal))
            then
                problems.Enqueue $"request: {url}")

        page.Dialog.Add(fun opened ->
            problems.Enqueue $"dialog: {opened.Dialog.Message}"
            opened.Dialog.Dismiss() |> ignore)

    member _.Page = page

    /// Every console error, exception, dialog and request for anything but the page itself.
    member _.Problems = List.ofSeq problems

    member _.Evaluate<'T>(expression: string) =
        wait (page.EvaluateExpressionAsync<'T> expression)

    /// The text that a reader sees in the first element that matches, if it is shown.
    member this.Text(selector: string) =
        this.Evaluate<string> $"(e => e.checkVisibility() ? e.innerText : '')(document.querySelector('{selector}'))"

    member this.Count(selector: string) =
        this.Evaluate<int> $"document.querySelectorAll('{selector}').length"

    member _.WaitUntil(condition: string) =
        wait (page.WaitForExpressionAsync condition) |> ignore

    member _.Click(selector: string) = finish (page.ClickAsync selector)

    /// Moves the mouse to a place in an element, given as shares of its width and height from the top left.
    member this.Point(selector: string, across: float, down: float) =
        let element = $"document.querySelector('{selector}')"

        // The scrolling must be over before the mouse moves.
        let bounds =
            this.Evaluate<float[]>
                $"""{element}.scrollIntoView({{ block: 'center' }});
                    new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))
                        .then(() => {element}.getBoundingClientRect())
                        .then(box => [box.left, box.top, box.width, box.height])"""

        finish (page.Mouse.MoveAsync(decimal (bounds[0] + across * bounds[2]), decimal (bounds[1] + down * bounds[3])))

    member _.Press(keys: string list) =
        for key in keys do
            finish (page.Keyboard.PressAsync key)

    /// The outline of the element that has the focus, as its class, style and width.
    member this.Focus =
        this.Evaluate<string>
            "(e => `${e.className} ${getComputedStyle(e).outlineStyle} ${getComputedStyle(e).outlineWidth}`)(document.activeElement)"

    member _.Resize(width: int, height: int) =
        finish (page.SetViewportAsync(ViewPortOptions(Width = width, Height = height)))

/// One for all tests, since starting it takes longer than most of them do.
let private browser =
    lazy
        (let started =
            wait (Puppeteer.LaunchAsync(LaunchOptions(Headless = true, ExecutablePath = chromium (), Args = flags)))

         AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> started.Dispose())
         started)

/// Runs `drive` on a local file, or a page that a test serves. Skips the test outside a full run.
let visit (file: string) (drive: Tab -> unit) =
    Checkout.onlyInFullRun ()

    let address =
        if file.StartsWith("http:", StringComparison.Ordinal) then
            file
        else
            Uri(Path.GetFullPath file).AbsoluteUri

    // A page in a window of its own is never a background tab, whose animation would stop.
    let context = wait (browser.Value.CreateBrowserContextAsync())

    try
        let tab = Tab(wait (context.NewPageAsync()), address)
        tab.Resize(1200, 900)
        wait (tab.Page.GoToAsync address) |> ignore
        drive tab
    finally
        finish (context.CloseAsync())

/// Runs `drive` on a page of made-up results, in which nothing may go wrong.
let internal visitPage (page: Ddm.Reports.Page) (drive: Tab -> unit) =
    Checkout.onlyInFullRun ()
    use scratch = new Checkout.Scratch()

    visit (scratch.Write("report.html", Ddm.Reports.Report.html Ddm.Figures.Drawing.draw page)) (fun tab ->
        drive tab
        Expect.isEmpty tab.Problems $"%A{tab.Problems}")
