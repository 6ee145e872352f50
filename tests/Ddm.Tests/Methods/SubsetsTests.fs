module Ddm.Tests.SubsetsTests

open Expecto
open Ddm

let private search candidates size (score: int -> int list -> float) =
    Subsets.search
        (fun runs -> Array.map (score runs))
        { Candidates = candidates
          Size = size
          Runs = 256
          Pairs = lazy [||] }
    |> _.Members

let private has (wanted: int list) (members: int list) =
    if Set.isSubset (set wanted) (set members) then 1.0 else 0.0

[<Tests>]
let tests =
    testList
        "Subsets"
        [ test "among few candidates, members who are worthless alone are found" {
              let score _ members =
                  9.0 * has [ 7; 19; 30 ] members + has [ 2 ] members

              Expect.equal (search 34 3 score) [ 7; 19; 30 ] "the set"
              Expect.equal (search 40 39 (fun _ -> has [ 11 ] >> (~-))) (List.except [ 11 ] [ 0..39 ]) "all but one"
              Expect.equal (search 3 3 score) [ 0; 1; 2 ] "all"
          }

          test "among many, a first choice that the later ones make useless is replaced" {
              // 500 covers the most alone, but 600 and 700 cover all of it between them.
              let covers = Map [ 500, [ 2..7 ]; 600, [ 0..4 ]; 700, [ 5..9 ]; 800, [ 10 ] ]

              let score _ (members: int list) =
                  members
                  |> List.choose covers.TryFind
                  |> List.concat
                  |> set
                  |> Set.count
                  |> float

              Expect.equal (search 1000 3 score) [ 600; 700; 800 ] "the set"
          }

          test "the foremost candidates are kept where nothing beats them, and a set without a score never wins" {
              Expect.equal (search 1000 4 (fun _ -> has [ 0..3 ])) [ 0..3 ] "the foremost"
              Expect.equal (search 5 1 (fun _ members -> if members = [ 3 ] then -9.0 else nan)) [ 3 ] "the only score"
          }

          test "among many, pairs whose members are worthless alone are found, even without the best pair" {
              let score (members: int list) =
                  3.0 * has [ 300; 301 ] members
                  + 2.0 * has [ 400; 401 ] members
                  + 2.0 * has [ 500; 501 ] members
                  + 2.0 * has [ 400; 401; 500; 501 ] members

              let among (pairs: int list[]) =
                  Subsets.search
                      (fun _ -> Array.map score)
                      { Candidates = 1000
                        Size = 4
                        Runs = 32
                        Pairs = lazy pairs }

              let answer = among [| for first in 0..998 -> [ first; first + 1 ] |]
              Expect.equal (answer.Members, answer.IsFromPairs) ([ 400; 401; 500; 501 ], true) "with pairs"
              Expect.equal (score (among [||]).Members) 0.0 "without them"
          }

          test "no search takes more runs than it foretells" {
              let random = System.Random 5

              for candidates, size, runs in [ 12, 3, 100; 60, 2, 5; 60, 4, 256; 1200, 5, 16; 3000, 1, 64; 130, 61, 9 ] do
                  let spent = ref 0L

                  let question: Subsets.Question =
                      { Candidates = candidates
                        Size = size
                        Runs = runs
                        Pairs = lazy [| for first in 1 .. candidates - 1 -> [ first - 1; first ] |] }

                  // Scores that never agree keep every pass of the search going.
                  let score (each: int) (sets: int list[]) =
                      spent.Value <- spent.Value + int64 (each * sets.Length)
                      sets |> Array.map (fun _ -> random.NextDouble())

                  Subsets.search score question |> ignore
                  let bound = Subsets.effort question
                  Expect.isTrue (spent.Value <= bound && bound <= 4L * spent.Value) $"{spent.Value} of {bound}"
          }

          test "a set that is lucky in the first runs does not win" {
              let score runs members =
                  has [ 4; 9 ] members + (if runs < 256 then 2.0 else 0.5) * has [ 1; 2 ] members

              Expect.equal (search 60 2 score) [ 4; 9 ] "the set"
          } ]
