/// Theory beside simulation: its columns, its curves and its lines on maps.
module internal Ddm.Theories

open System
open System.Text.RegularExpressions
open Ddm.Core
open Ddm.Figures

/// All outputs share a cell's theory, which computes each of its parts once.
let ofCell (cell: Cell) : Theory = Theory.Of cell

/// Reads each cell's theory, on many threads.
let each (threads: int) (read: Theory -> 'T) (cells: Planned[]) : 'T[] =
    let values = Array.zeroCreate cells.Length
    Workers.Share(cells.LongLength, threads, fun _ index -> values[int index] <- read (ofCell cells[int index].Cell))
    values

let private values: (string * (Theory -> float)) list =
    [ "plus_first", _.PlusFirst
      "minus_first", _.MinusFirst
      "both_ignite", _.BothIgnite
      "final_plus", _.FinalPlus
      "final_minus", _.FinalMinus
      "final_disagreement", _.FinalDisagreement ]

let private columns: string list = List.map fst values @ [ "note" ]

/// The theories are good to two decimals, and their grids to four.
let field (value: float) : string = Numbers.measured (Math.Round(value, 4))

let private fields (theory: Theory) : string list =
    [ for _, read in values -> field (read theory) ]
    @ [ String.concat " " theory.Notes ]

/// A table with a row for each cell, and with theory's columns if the plan has it.
let beside (plan: Plan) (threads: int) (table: Table) : Table =
    if plan.HasTheory then
        { Columns = table.Columns @ List.map ((+) "theory_") columns
          Rows = Seq.map2 (@) table.Rows (each threads fields plan.Cells) }
    else
        table

/// Each reason for empty values, with the number of cells that it holds for.
let notes (threads: int) (reasons: Theory -> string seq) (cells: Planned[]) : Note list =
    [ for reason, count in each threads reasons cells |> Seq.concat |> Seq.countBy id ->
          Note(
              if cells.Length = 1 then
                  reason
              else
                  $"{reason.TrimEnd '.'} ({count} of {cells.Length} cells)."
          ) ]

let private isBuiltIn (metric: Metric) : bool =
    metric.Code.IsNone && metric.Form.IsPlain

let private course (column: string) : (Theory -> int -> float) option =
    match column with
    | "plus_share" -> Some(fun theory step -> theory.PlusAt step)
    | "minus_share" -> Some(fun theory step -> theory.MinusAt step)
    | "silent_share" -> Some(fun theory step -> 1.0 - theory.PlusAt step - theory.MinusAt step)
    | "disagreement" -> Some(fun theory step -> theory.DisagreementAt step)
    | _ -> None

/// What predicts a metric's series, if anything does.
let overTime (metric: Metric) : (Theory -> int -> float) option =
    metric.OverTime
    |> Option.filter (fun _ -> isBuiltIn metric)
    |> Option.bind (_.Column >> course)

/// What predicts a metric's mean, if anything does.
let ofMetric (classifier: Classifier) (metric: Metric) : (Theory -> float) option =
    let atStep = Regex.Match(metric.Column, @"^(\w+)_at_(\d+)$")

    match metric.Column with
    | _ when not (isBuiltIn metric) -> None
    | "plus_wins" when classifier.Victory = Classifier().Victory -> Some _.Wins(1)
    | "minus_wins" when classifier.Victory = Classifier().Victory -> Some _.Wins(-1)
    | "final_plus" -> Some _.FinalPlus
    | "final_minus" -> Some _.FinalMinus
    | "final_silent" -> Some(fun theory -> 1.0 - theory.FinalPlus - theory.FinalMinus)
    | "final_disagreement" -> Some _.FinalDisagreement
    | _ when atStep.Success ->
        course atStep.Groups[1].Value
        |> Option.map (fun at theory -> at theory (int atStep.Groups[2].Value))
    | _ -> None

/// Thin, black and dashed, so that it shows over a curve of any colour. None without a value.
let curve (isJoined: bool) (xs: float[]) (ys: float[]) : Curve list =
    let isKnown (index: int) =
        Array.tryItem index ys |> Option.exists Double.IsFinite

    let isLone (index: int) =
        isKnown index && not (isKnown (index - 1) || isKnown (index + 1))

    // Markers would hide those of the simulation, but a line cannot show a lone value.
    let stroke =
        if not isJoined then
            Stroke.Points
        elif Seq.exists isLone (seq { 0 .. ys.Length - 1 }) then
            Stroke.LineWithMarkers
        else
            Stroke.Line

    [ if Array.exists Double.IsFinite ys then
          { Charts.curve "theory" Ink.Neutral stroke xs ys with
              Colour = Some Palette.black
              Pattern = Some 1 } ]

/// The chances whose crossings of ½ are drawn on maps.
let divides: (string * (Theory -> float)) list =
    [ "theory: +1 wins half the runs", _.Wins(1)
      "theory: −1 wins half the runs", _.Wins(-1)
      "theory: both take hold in half the runs", _.BothIgnite ]

/// For charts whose metrics no theory predicts.
let lacking (plan: Plan) (has: Metric -> bool) (metrics: Metric list) : Note list =
    [ for metric in metrics do
          if plan.HasTheory && not (has metric) then
              Note.Of $"No theory predicts {metric.Column}, so its chart shows simulation alone." ]

let private steadyStates (plan: Plan) : Artifact list =
    let settled =
        plan.Cells
        |> Array.filter (fun cell -> not (isNull (ofCell cell.Cell).SteadyState))

    [ if settled.Length > 0 then
          seq {
              for cell in settled do
                  let state, swept = (ofCell cell.Cell).SteadyState, Plan.sweptFields plan cell

                  for agent in 0 .. cell.Cell.Agents - 1 ->
                      swept
                      @ [ cell.Cell.Network.Id agent; Numbers.whole (state.StanceOf agent) ]
                      @ List.map Numbers.measured [ state.MeanOf agent; state.Deviation ]
                      @ [ (if state.IsStableAt agent then "1" else "0") ]
          }
          |> Table.named
              "steady_state.csv"
              (Plan.sweptColumns plan
               @ [ "id"; "stance"; "confidence_mean"; "confidence_sd"; "stable" ]) ]

/// The summary and the charts add the rest, since the plan tells them that it has theory.
let output: Output =
    Output.create OutputKind.Theory [ "theory" ] (fun plan ->
        Output.fromJobs [||] (fun context ->
            let reasons = notes context.Threads (fun theory -> theory.Notes) plan.Cells

            { Output.nothing with
                Files = steadyStates plan
                Notes = reasons }))

/// The table of `ddm predict`.
let table (threads: int) (plan: Plan) : Table =
    let settings = Plan.settings plan

    { Columns = [ for naming in settings -> naming.Column ] @ columns
      Rows =
        (plan.Cells, each threads fields plan.Cells)
        ||> Seq.map2 (fun cell own -> List.map (Plan.field cell) settings @ own) }
