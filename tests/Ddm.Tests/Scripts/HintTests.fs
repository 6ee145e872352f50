module Ddm.Tests.Scripts.HintTests

open Ddm
open Ddm.Tests
open Expecto

[<Tests>]
let tests =
    testList
        "scripts slips"
        [ for builder, line, remedy in
              [ "scenario", "tau 4", "The word for tau is commitment"
                "scenario", "network regular(100, 4)", "(regular 100 4)"
                "scenario", "sources plus 0.1", "parentheses: sources (plus 0.1)"
                "scenario", "sources 0.1", "sources (opposing 0.1)"
                "scenario", "steps 5; noise = 0.3", "noise 0.3"
                "scenario", "Noise 0.3", "set Noise 0.3"
                "scenario", "noise 0.3 # more", "starts with //"
                "scenario", "network (file 'a.csv')", "\"a.csv\""
                "scenario", "opposing 0.3; commitment 8", "no effect"
                "scenario", "runs 5", "within experiment"
                "experiment \"e\"", "lines [ Disagreement, Consensus ]", "semicolons"
                "experiment \"e\"", "sweep Commitment [ 1, 2, 3 ]", "semicolons"
                "experiment \"e\"", "sweep Commitment range(1, 5)", "[ 1 .. 8 ]"
                "experiment \"e\"", "sweep tau [ 1; 2 ]", "sweep Commitment"
                "experiment \"e\"", "sweep Plus [ 0; 0.1 ]", "one kind of number"
                "experiment \"e\"", "sweep Commitment [ 0.5 ]", "whole numbers"
                "experiment \"e\"", "runs 2; noise 0.3", "go in a scenario"
                "experiment \"e\"", "runs 2; heatmap [ Consensus ]", "heatmaps" ] do
              test $"`{line}` gets a plain remedy" {
                  use scratch = new Checkout.Scratch()

                  let message =
                      attempt (fun () -> Compilers.compile (scratch.Path "slip.fsx") $"{builder} {{\n    {line}\n}}")
                      |> mistakesOf
                      |> List.collect (fun mistake -> List.ofArray (mistake.Split '\n'))
                      // The last two lines only quote the script.
                      |> List.rev
                      |> List.skip 2
                      |> String.concat "\n"

                  Expect.stringContains message "slip.fsx:2:" "the place"
                  Expect.stringContains message remedy "the remedy"
              }

          test "braces that F# takes for a record get a plain remedy" {
              use scratch = new Checkout.Scratch()

              attempt (fun () -> Compilers.compile (scratch.Path "slip.fsx") "scenario {\n    dynamics = voter\n}")
              |> mistakesOf
              |> String.concat "\n"
              |> fun message -> Expect.stringContains message "takes its value without =" "the remedy"
          } ]
