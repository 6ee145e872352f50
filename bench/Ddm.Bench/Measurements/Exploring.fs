/// The explorer, asked as its page asks it. A browser's drawing is not in these times.
module internal Ddm.Bench.Exploring

open System
open System.Diagnostics
open System.IO
open System.Net.Http
open System.Threading

type private Explorer() =
    let client = new HttpClient(new SocketsHttpHandler(UseProxy = false))

    let running =
        ProcessStartInfo(
            Processes.ddm (),
            [ "explore"; "fig5"; "--no-open" ],
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )
        |> Process.Start

    let address = Uri(running.StandardOutput.ReadLine())

    member _.Send(view: string, wish: string) : Tasks.Task<HttpResponseMessage> =
        let request =
            new HttpRequestMessage(
                HttpMethod.Post,
                Uri(address, view + address.Query),
                Content = new StringContent(wish)
            )

        client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)

    /// Reads the answer in the background.
    member this.Start(view: string, wish: string) : unit =
        task {
            use! response = this.Send(view, wish)
            do! response.Content.CopyToAsync Stream.Null
        }
        |> ignore

    /// The milliseconds until the first frame with this text.
    member this.Until(text: string, view: string, wish: string) : float =
        let clock = Stopwatch.StartNew()
        use response = this.Send(view, wish).Result
        use frames = new StreamReader(response.Content.ReadAsStream())

        if
            Seq.initInfinite (fun _ -> frames.ReadLine())
            |> Seq.takeWhile (isNull >> not)
            |> Seq.exists _.Contains(text)
        then
            clock.Elapsed.TotalMilliseconds
        else
            failwith $"the explorer's {view} gave no {text}."

    member _.Megabytes: float =
        running.Refresh()
        float running.WorkingSet64 / 1e6

    interface IDisposable with
        member _.Dispose() = running.Kill true

/// The slider of the sources, at one of its fifty places.
let private at (place: int) (runs: int) : string =
    $"""{{"set": {{"sources": 0.{1 + place % 49:D2}, "commitment": 8}}, "runs": {runs}}}"""

let private map (seed: int) : string =
    $"""{{"x": "commitment", "y": "sources", "metric": "disagreement", "seed": {seed}, "runs": 256}}"""

let measure (bench: Bench) : Line list =
    use explorer = new Explorer()
    let opening = explorer.Until("\"coarse\":false", "map", map 0)

    // The page asks for the run along with the curves.
    let move (text: string) (runs: int) (repeat: int) =
        explorer.Start("run", at (7 * repeat) runs)
        explorer.Until(text, "ensemble", at (7 * repeat) runs)

    move "done" 256 0 |> ignore
    let first, all = Bench.pair bench (move "curves" 256) (move "done" 256)

    let full, fine =
        Bench.pair bench (fun seed -> explorer.Until("\"coarse\":false", "map", map seed)) (fun seed ->
            explorer.Until("\"runs\":64", "map", map seed))

    // Unlike the page, this never waits for an answer, and each request asks for more than can be done in time.
    let drag (seconds: float) =
        let clock = Stopwatch.StartNew()

        while clock.Elapsed.TotalSeconds < seconds do
            for view in [ "ensemble"; "run" ] do
                explorer.Start(view, at (int clock.ElapsedMilliseconds / 16) 4096)

            Thread.Sleep 16

        explorer.Until("curves", "ensemble", at 0 256), explorer.Megabytes

    let minute = float (Bench.sized bench 60)
    let _, before = drag (minute / 4.0)
    let last, after = drag minute

    [ Measured("from a slider's move to new curves", "ms", first, [ AtMost 100.0 ])
      Measured("to all 256 runs", "ms", all, [])
      Measured("a first full map of figure 5, at 4 runs a cell", "ms", full, [ AtMost 1000.0 ])
      Measured("the same as a new process's first request", "ms", [ opening ], [ AtMost 1000.0 ])
      Measured("that map at 64 runs a cell", "ms", fine, [])
      Measured("new curves after a minute's drag, at 60 moves a second", "ms", [ last ], [ AtMost 100.0 ])
      Measured(
          $"resident memory after that minute, over the {before:F0} MB before it",
          "×",
          [ after / before ],
          [ AtMost 1.1 ]
      ) ]
