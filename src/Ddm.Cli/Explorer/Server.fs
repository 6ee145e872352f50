/// Serves the explorer to this machine's browser, and to nobody else.
module internal Ddm.Cli.Explorer.Server

open System
open System.IO
open System.Net
open System.Security.Cryptography
open System.Text
open System.Threading
open System.Threading.Tasks
open Microsoft.AspNetCore.Builder
open Microsoft.AspNetCore.Hosting
open Microsoft.AspNetCore.Http
open Ddm
open Ddm.Cli

/// The requests of one view. One is worked on at a time, and each cancels the one before it, so none can queue up.
type private Lane() =
    let turn = new SemaphoreSlim 1
    let mutable latest: CancellationTokenSource = null

    member _.Run(aborted: CancellationToken, work: CancellationToken -> unit) : Task =
        task {
            use own = CancellationTokenSource.CreateLinkedTokenSource aborted

            lock turn (fun () ->
                if not (isNull latest) then
                    latest.Cancel()

                latest <- own)

            try
                do! turn.WaitAsync own.Token

                try
                    do! Task.Factory.StartNew((fun () -> work own.Token), TaskCreationOptions.LongRunning)
                finally
                    turn.Release() |> ignore
            finally
                lock turn (fun () ->
                    if obj.ReferenceEquals(latest, own) then
                        latest <- null)
        }

/// Each raises a wish's mistakes at once, and gives the work that sends its frames.
let private views: (string * (Subject -> Wish -> Core.Evaluator -> (Frames.Frame -> unit) -> unit)) list =
    [ "/ensemble", Frames.ensemble
      "/map", Frames.map
      "/run", RunFrames.run
      "/agent", RunFrames.agent
      "/theory", TheoryFrames.ensemble
      "/divides", TheoryFrames.map
      "/keep", Keeping.texts
      "/files", Keeping.files ]

let private slipsOf (failure: exn) : int * Slip list =
    match failure, Host.explain false failure with
    | :? BadDocument as bad, _ -> 400, bad.Slips
    | :? BadHttpRequestException as bad, _ ->
        bad.StatusCode,
        [ { Paths = []
            Message = $"a request must be whole, and at most {Limits.MostBytes:N0} bytes." } ]
    | _, explained ->
        (if Option.exists (fst >> (=) 2) explained then 400 else 500),
        [ { Paths = []
            Message = explained |> Option.fold (fun _ -> snd) failure.Message } ]

/// Answers with a line of JSON for each frame. The last line is `done`, `cancelled` or `mistakes`.
let private answer
    (subject: Subject, threads: int)
    (lane: Lane, view: Subject -> Wish -> Core.Evaluator -> (Frames.Frame -> unit) -> unit)
    (context: HttpContext)
    : Task =
    let response = context.Response

    let write (stop: CancellationToken) (frame: Frames.Frame) =
        response.WriteAsync((Json.record frame).ToJsonString() + "\n", stop)

    task {
        response.ContentType <- "application/x-ndjson"

        let! last =
            task {
                try
                    use body = new MemoryStream()
                    do! context.Request.Body.CopyToAsync(body, context.RequestAborted)

                    let work =
                        subject.Origin.Enter(fun () -> view subject (Wish.read subject (body.ToArray())))

                    do!
                        lane.Run(
                            context.RequestAborted,
                            fun stop ->
                                subject.Origin.Enter(fun () ->
                                    work (Core.Evaluator(Threads = threads, Stop = stop)) (fun frame ->
                                        (write stop frame).GetAwaiter().GetResult()))
                        )

                    return [ "done", Json.whole 1L ]
                with
                | :? OperationCanceledException -> return [ "cancelled", Json.whole 1L ]
                | failure ->
                    let status, slips = slipsOf failure

                    if not response.HasStarted then
                        response.StatusCode <- status

                    return
                        [ "mistakes",
                          Json.list
                              [ for slip in slips ->
                                    Json.record
                                        [ "controls", Json.list (List.map Json.text slip.Paths)
                                          "message", Json.text slip.Message ] ] ]
            }

        do! write CancellationToken.None last
    }

/// A page elsewhere can make the browser send requests here, even under a name of its own that leads to this machine.
let private refusal (token: string) (context: HttpContext) : string option =
    let request, port = context.Request, context.Connection.LocalPort

    let host, origin =
        request.Headers.Host.ToString(), request.Headers.Origin.ToString()

    let bytes (text: string) = Encoding.UTF8.GetBytes text

    if
        not (
            List.contains
                host
                [ for name in [ "127.0.0.1"; "localhost" ] -> if port = 80 then name else $"{name}:{port}" ]
        )
    then
        Some $"The explorer answers only to 127.0.0.1:{port} and localhost:{port}."
    elif request.Headers.ContainsKey "Origin" && origin <> "http://" + host then
        Some "The explorer answers only to its own page."
    elif not (CryptographicOperations.FixedTimeEquals(bytes (request.Query["token"].ToString()), bytes token)) then
        Some "This needs the explorer's token. Open the whole address that `ddm explore` printed."
    else
        None

/// Listens on loopback; port 0 is any free one. Gives the page's address, and a token that Ctrl-C cancels.
let start (subject: Subject) (threads: int) (port: int) : string * CancellationToken =
    let token = RandomNumberGenerator.GetHexString(32, lowercase = true)
    let page, policy = subject.Origin.Enter(fun () -> ExplorerPage.create subject)
    let lanes = Map [ for path, view in views -> path, (Lane(), view) ]

    let serve (context: HttpContext) : Task =
        let request, response = context.Request, context.Response
        response.Headers.CacheControl <- "no-store"
        response.Headers.XContentTypeOptions <- "nosniff"
        response.Headers.ContentSecurityPolicy <- policy
        response.Headers["Referrer-Policy"] <- "same-origin"

        let plain (status: int) (kind: string) (text: string) =
            response.StatusCode <- status
            response.ContentType <- $"text/{kind}; charset=utf-8"
            response.WriteAsync text

        match refusal token context, request.Method, lanes.TryFind request.Path.Value with
        | Some reason, _, _ -> plain 403 "plain" reason
        | None, "GET", _ when request.Path.Value = "/" -> plain 200 "html" page
        | None, "POST", Some view -> answer (subject, threads) view context
        | _ -> plain 404 "plain" "The explorer has no such page."

    // An empty builder reads no settings from files or the environment, which could make it listen elsewhere.
    let builder =
        WebApplication.CreateEmptyBuilder(WebApplicationOptions(ContentRootPath = AppContext.BaseDirectory))

    builder.WebHost
        .UseKestrelCore()
        .ConfigureKestrel(fun options ->
            options.AddServerHeader <- false
            options.Limits.MaxRequestBodySize <- int64 Limits.MostBytes
            options.Listen(IPAddress.Loopback, port))
    |> ignore

    let app = builder.Build()
    RunExtensions.Run(app, RequestDelegate serve)

    try
        app.StartAsync().GetAwaiter().GetResult()
    with
    | :? IOException
    | :? Sockets.SocketException as failure ->
        refuse
            $"port {port} cannot be used ({failure.GetBaseException().Message}); give another with --port, or leave that out."

    $"{Seq.head app.Urls}/?token={token}", app.Lifetime.ApplicationStopping
