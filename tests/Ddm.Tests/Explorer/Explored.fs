/// A running `ddm explore`, as its page sees it.
module Ddm.Tests.Explored

open System
open System.Net.Http
open System.Text.Json.Nodes
open Expecto

let private client = new HttpClient(new SocketsHttpHandler(UseProxy = false))

type Explorer(folder: string, words: string list) =
    let running = Tool.start Tool.path [] folder ("explore" :: "--no-open" :: words)

    let address =
        match running.StandardOutput.ReadLine() with
        | null -> failtest (running.StandardError.ReadToEnd())
        | line -> Uri line

    member _.Address = address

    /// Returns once the answer has begun. Without a body, it is a GET.
    member _.Send(path: string, body: string, headers: (string * string) list) =
        let request = new HttpRequestMessage(HttpMethod.Get, Uri(address, path))

        if body <> "" then
            request.Method <- HttpMethod.Post
            request.Content <- new StringContent(body)

        for name, value in headers do
            request.Headers.Add(name, value)

        client.Send(request, HttpCompletionOption.ResponseHeadersRead)

    member this.Frames(view: string, wish: string) =
        use response = this.Send(view + address.Query, $"{{{wish}}}", [])
        [ for line in response.Content.ReadAsStringAsync().Result.Trim().Split '\n' -> JsonNode.Parse line ]

    /// The last frame with a field.
    member this.Last(view: string, field: string, wish: string) =
        let frames = this.Frames(view, wish)

        frames
        |> List.tryFindBack (fun frame -> not (isNull frame[field]))
        |> Option.defaultWith (fun () -> failtest $"no {field} in {List.last frames}")

    interface IDisposable with
        member _.Dispose() =
            running.Kill()
            running.Dispose()

/// One for all tests. Requests of one view cancel each other, so those tests take turns.
let private shared (words: Checkout.Scratch -> string list) =
    lazy
        (use scratch = new Checkout.Scratch()
         let started = new Explorer(Checkout.root, words scratch)
         AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> (started :> IDisposable).Dispose())
         started)

let paper = shared (fun _ -> [])

/// A study that only a script can hold, with text that must stay text.
let private script =
    """open Ddm
printfn "the script prints this"
let leak = setting "leak" 0.9
let leaky = rule "leaky" [ leak ] (fun me heard ->
    me.State <- me[leak] * me.State + heard.Plus - heard.Minus + me.Normal()
    if abs me.State > 3.0 then sign me.State else 0)
let ring = custom "ring" 30 (fun _ -> [ for i in 0..29 do for d in 1..2 -> i, (i + d) % 30 ])
let rivals = parameter "rivals" (fun share s -> scenario { start s; set Minus share })
let lead = metric "lead" (fun run -> run.FinalPlus - run.FinalMinus)
for name in [ "first"; "second" ] do
    experiment name {
        title "<script>alert(1)</script>"
        start (scenario { network ring; set Dynamics leaky; sources [ plus 0.1 ]; commitment 5; steps 40 })
        sweep rivals [ 0.0; 0.1 ]
        sweep Arm [ "nothing", []; "<img src=x>", [ mute (top 3 hubs) ] ]
        sweep EventStep [ 2; 6 ]
        classifier (Classifier(Victory = 0.8))
        measure [ lead ]
        runs 70
    } |> run |> ignore
"""

let ofScript = shared (fun scratch -> [ scratch.Write("own.fsx", script) ])
