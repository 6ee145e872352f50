module Ddm.Tests.FitResumeTests

open System.IO
open Expecto
open Ddm
open Ddm.Core
open Ddm.Core.Fitting
open Ddm.Tests.SimulatedPeople

let private slope = setting "slope" 1.0

let private leaning (offset: float) =
    choiceRule "leaning" [ slope ] ignore (fun me heard ->
        1.0 / (1.0 + exp (offset - me[slope] * (heard.Plus - heard.Minus))))
    |> candidate "leaning"

let private made (seed: int64) = load (study (world voter [] 4) seed 3)

/// The fit's numbers, and how many bytes it added to the saved work.
let private fit (folder: string) (study: Study) (model: Candidate) =
    let size () =
        if Directory.Exists folder then
            Directory.GetFiles folder |> Array.sumBy (fun path -> FileInfo(path).Length)
        else
            0L

    let before = size ()
    use saved = new Checkpoints(folder, false)
    let found = Fits.ofCandidate (Some saved) study 1L 1 model
    (found.Losses, [ for _, each in found.Estimates -> each.Value, each.Low, each.High ]), size () - before

[<Tests>]
let tests =
    testList
        "Fitting: resuming"
        [ test "a fit that was cut off goes on from its saved climbs, to the same numbers" {
              use scratch = new Checkout.Scratch()
              let folder, study = scratch.Path "saved", made 1L
              let whole, all = fit folder study (leaning 0.0)
              Expect.equal (fst whole) (Fits.ofCandidate None study 1L 1 (leaning 0.0)).Losses "as without saving"
              Expect.equal (fit folder study (leaning 0.0)) (whole, 0L) "nothing is climbed again"

              let log = Array.exactlyOne (Directory.GetFiles folder)
              File.WriteAllBytes(log, File.ReadAllBytes(log)[.. int all / 2])
              let resumed, added = fit folder study (leaning 0.0)
              Expect.equal resumed whole "the numbers"
              Expect.isTrue (added > 0L && added < all) $"{added} of {all} bytes were climbed again"
          }
          test "no climb is reused for other answers, rules or settings" {
              use scratch = new Checkout.Scratch()
              let folder, study = scratch.Path "saved", made 1L
              fit folder study (leaning 0.0) |> ignore

              for index, (other, model) in
                  List.indexed
                      [ made 2L, leaning 0.0
                        study, leaning 0.5
                        study, hearingNobody (leaning 0.0)
                        study, leaning 0.0 |> estimating [ vary slope 0.0 2.0 ]
                        study, leaning 0.0 |> fixing [ Lapse => 0.1 ]
                        study, leaning 0.0 |> fixing [ Lapse => 0.2 ] ] do
                  Expect.equal (fit folder other model) (fit (scratch.Path(string index)) other model) $"change {index}"
          }
          test "a saved climb is not taken if the likelihood at its top has changed" {
              use scratch = new Checkout.Scratch()
              use saved = new Checkpoints(scratch.Folder, false)

              let top (height: float) (place: float) =
                  SavedClimbs(saved, "key")
                      .Top(
                          Fingerprint(),
                          (fun places -> Spot(places, [| height |])),
                          (fun () -> Spot([| place |], [| height |]))
                      )
                      .Places[0]

              Expect.equal [ top -1.0 0.1; top -1.0 0.2; top -2.0 0.3 ] [ 0.1; 0.1; 0.3 ] "the places"
          } ]
