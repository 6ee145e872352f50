namespace Ddm.Cli.Explorer

open System
open System.Text.Json
open Ddm
open Ddm.Cli

/// A value, as the explorer uses it and as a kept study writes it.
[<NoEquality; NoComparison>]
type internal Spelt<'T> =
    {
        Value: 'T
        /// F#, in which `original` is the explored script's experiment.
        Code: string
        /// None if only that script holds it.
        Json: string option
    }

/// A parameter's value, which is laid over the explored scenario.
[<NoEquality; NoComparison>]
type internal Move =
    {
        Setting: Setting
        Code: string
        /// The JSON of the parameter and of the value.
        Parts: (string * string) option
    }

    member this.Column: string = this.Setting.Naming.Column

module internal Spelt =
    let quoted (text: string) : string = JsonSerializer.Serialize text

    let array (items: string seq) : string = "[" + String.concat ", " items + "]"

    let number (value: float) : string =
        if Double.IsPositiveInfinity value then
            quoted "infinity"
        else
            Numbers.exact value

    /// A word with its arguments, in JSON.
    let word (name: string) (arguments: string list) : string =
        match arguments with
        | [] -> quoted name
        | [ only ] -> $"{{{quoted name}: {only}}}"
        | several -> $"{{{quoted name}: {array several}}}"

    let entry (json: string) : Entry =
        { Json = JsonElement.Parse json
          Path = "$" }

    let read<'T> (json: string) : Spelt<'T> =
        let phrase = PhraseReader().Phrase(typeof<'T>, entry json)

        { Value = unbox phrase.Value
          Code = phrase.Code
          Json = Some json }

    let list (items: Spelt<'T> list) : Spelt<'T list> =
        { Value = items |> List.map _.Value
          Code =
            if items.IsEmpty then
                "[]"
            else
                "[ " + String.concat "; " (items |> List.map _.Code) + " ]"
          Json =
            if items |> List.forall _.Json.IsSome then
                Some(array (items |> List.choose _.Json))
            else
                None }

    /// What a script's experiment has under a name: `original.Metric "lead"`.
    let original (part: string) (name: string) (value: 'T) : Spelt<'T> =
        { Value = value
          Code = $"original.{part} {(Phrase.ofText name).Code}"
          Json = None }

    /// A line of an experiment.
    let line (json: string) : Spelt<Experiment -> Experiment> =
        let line =
            PhraseReader().Line [ Stands.InExperiment; Stands.AfterExperiment ] (entry json)

        { Value = box >> line.Apply >> unbox
          Code = (if line.Stands = Stands.AfterExperiment then "|> " else "") + line.Code
          Json = Some json }

    /// A line whose one argument may be a script's own.
    let lineOf
        (name: string)
        (apply: 'T -> Experiment -> Experiment)
        (given: Spelt<'T>)
        : Spelt<Experiment -> Experiment> =
        { Value = apply given.Value
          Code = $"{name} {given.Code}"
          Json = given.Json |> Option.map (List.singleton >> word name) }

module internal Move =
    /// A parameter of the language, with a value in JSON.
    let read (parameter: string) (value: string) : Move =
        let parts = Spelt.quoted parameter, value
        let found = Spelt.read<Setting> (Spelt.word "=>" [ fst parts; value ])

        { Setting = found.Value
          Code = found.Code
          Parts = Some parts }

    let ofNumber (parameter: Spelt<Parameter>) (value: float) : Move =
        let setting = (Setting.ofNumber parameter.Value).Value value

        let code =
            if setting.Value :? int then
                setting.Text
            else
                (Phrase.ofNumber setting.Number).Code

        { Setting = setting
          Code = $"{parameter.Code} => {code}"
          Parts = parameter.Json |> Option.map (fun json -> json, Spelt.number setting.Number) }

    let spelt (move: Move) : Spelt<Setting> =
        { Value = move.Setting
          Code = move.Code
          Json = move.Parts |> Option.map (fun (name, value) -> Spelt.word "=>" [ name; value ]) }

    let applyAll (moves: Move list) (scenario: Scenario) : Scenario =
        Setting.applyAll (moves |> List.map _.Setting) scenario
