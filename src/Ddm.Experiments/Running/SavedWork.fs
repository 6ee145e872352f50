/// Connects an evaluator to the runs that are saved in a result's folder.
module internal Ddm.SavedWork

open System
open Ddm.Core

/// What the running script has taken from outside so far.
let private taken () : string list =
    let origin = Origin.Current

    [ for _, sighting in origin.Inputs do
          sighting.Hash
      for name, value in origin.Given do
          $"{name}={value}" ]

let private key (parts: string list) : string =
    Hashes.ofText (String.concat "\n" parts)

/// Without a script, no text vouches for anything from one process to the next.
let private script () : string =
    match Origin.Current.Text with
    | "" -> string (Guid.NewGuid())
    | text -> text

/// The caller disposes of its checkpoints.
let evaluator (options: Options) (root: string) : Evaluator =
    // The linter cannot see that this C# type is disposable.
    // fsharplint:disable-next-line RedundantNewKeyword
    let saved = new Checkpoints(ResultFolder.workspace root, options.Fresh)

    if saved.FoundDamage then
        Notices.note "Some saved work is cut off or damaged. Whatever of it is needed is computed again."

    let evaluator = Options.evaluator options (Some saved)
    evaluator.InputsKey <- Func<string>(taken >> key)
    evaluator.ScriptKey <- Func<string>(fun () -> key (script () :: taken ()))
    evaluator

/// Says so wherever a user's function keeps its runs from being reused.
let notingDoubts (work: unit -> 'T) : 'T =
    let note (doubt: string) =
        Notices.note (
            $"A function of yours {doubt}. Ddm cannot show that it does the same each time, "
            + "so its runs are computed anew by every command, and by the merge of any shards. "
            + "To save them, let it use plain values that are made outside it, and the random numbers that it is given."
        )

    Ambient.setting Closure.Doubted (Action<string> note) work
