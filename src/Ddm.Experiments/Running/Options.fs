namespace Ddm

open System
open Ddm.Core

/// What the command line adds to a script.
type internal Options =
    {
        Out: string option
        Runs: int option
        Seed: int64 option
        Threads: int option
        /// Ignores saved work.
        Fresh: bool
        /// The names and values of `--set`.
        Arguments: (string * string) list
        /// Whether `--watch` will write the result again, so that an open report should follow.
        Watch: bool
    }

module internal Options =
    let none: Options =
        { Out = None
          Runs = None
          Seed = None
          Threads = None
          Fresh = false
          Arguments = []
          Watch = false }

    let apply (options: Options) (experiment: Experiment) : Experiment =
        { experiment with
            Runs = defaultArg options.Runs experiment.Runs
            Seed = defaultArg options.Seed experiment.Seed }

    let evaluator (options: Options) (checkpoints: Checkpoints option) : Evaluator =
        Evaluator(Threads = defaultArg options.Threads Workers.Available, Checkpoints = Option.toObj checkpoints)

    /// The flags that change results.
    let flags (options: Options) : string list =
        [ for runs in Option.toList options.Runs do
              yield! [ "--runs"; Numbers.whole (int64 runs) ]
          for seed in Option.toList options.Seed do
              yield! [ "--seed"; Numbers.whole seed ]
          for name, value in options.Arguments do
              yield! [ "--set"; $"{name}={value}" ] ]

module internal Shell =
    /// A word that a POSIX shell reads back unchanged.
    let quote (word: string) : string =
        if
            word <> ""
            && word
               |> Seq.forall (fun letter -> Char.IsAsciiLetterOrDigit letter || "-_./:,+@=".Contains letter)
        then
            word
        else
            "'" + word.Replace("'", "'\\''") + "'"

    let command (words: string list) : string =
        words |> List.map quote |> String.concat " "
