namespace Ddm

open Ddm.Core
open Ddm.Core.Fitting

/// One value of a column that describes people.
type internal Level = { Column: string; Value: string }

/// The people of a study, sorted by the values that they have in some columns.
[<NoEquality; NoComparison>]
type internal Kinds =
    {
        /// Each kind's value in each column. The commonest kind comes first.
        All: Level list list
        Of: Trial -> int -> int
    }

module internal Kinds =
    /// Each value adds an unknown to the search, whose cost grows faster than their number.
    [<Literal>]
    let private MostValues = 8

    let private levelsOf (columns: string list) (trial: Trial) (person: int) : Level list =
        [ for column in columns do
              let text = trial.AgentOf(person).Attribute column

              { Column = column
                Value = if Numerals.IsMissing text then "" else Numerals.AsId text } ]

    /// Each fitted person's fold, trial, number and values.
    let private fitted (study: Study) (columns: string list) : (int * Trial * int * Level list) list =
        [ for unit, people in Array.indexed study.Units do
              for each in people do
                  let person = each.Occasions[0].Person
                  Estimator.FoldOf unit, each.Trial, person, levelsOf columns each.Trial person ]

    /// One who is not fitted, and is like nobody who is, is simulated as the commonest kind.
    let among (study: Study) (columns: string list) : Kinds =
        let all =
            fitted study columns
            |> List.countBy (fun (_, _, _, levels) -> levels)
            |> List.sortByDescending snd
            |> List.map fst

        let byTrial =
            readOnlyDict
                [ for trial in study.Trials ->
                      trial,
                      Array.init trial.IsBot.Length (fun person ->
                          defaultArg (List.tryFindIndex ((=) (levelsOf columns trial person)) all) 0) ]

        { All = all
          Of = fun trial person -> byTrial[trial][person] }

    let mistakes (study: Study) (column: string) : string list =
        let described = fitted study []

        let lacks (_, trial: Trial, person: int, _) =
            Result.isError (attempt (fun () -> trial.AgentOf(person).Attribute column))

        if List.exists lacks described then
            [ $"`separatelyBy` finds no attribute \"{column}\"; give `withPeople` a table that has this heading, with one value for each person." ]
        else
            let byValue =
                fitted study [ column ]
                |> List.groupBy (fun (_, _, _, levels) -> levels.Head.Value)

            if byValue.Length > MostValues then
                [ $"\"{column}\" has {byValue.Length} values, and `separatelyBy` takes up to {MostValues}; join some, or let a rule read the number." ]
            else
                [ for value, people in byValue do
                      let _, trial, person, _ = people.Head

                      if value = "" then
                          $"person {Wording.Quoted(trial.AgentOf(person).Id)} of trial {Wording.Quoted trial.Name} has no \"{column}\"; fill it in."
                      elif (people |> List.distinctBy (fun (fold, _, _, _) -> fold)).Length < 2 then
                          $"all whose \"{column}\" is {Wording.Quoted value} are held out together, so nothing is left to predict them from; join that value to another." ]
