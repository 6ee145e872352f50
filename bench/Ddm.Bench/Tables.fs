namespace Ddm.Bench

open MathNet.Numerics.Statistics

type internal Target =
    | AtLeast of least: float
    | AtMost of most: float
    /// A target that does not apply here, and why.
    | Waived of reason: string

/// Seconds for one run, in each repeat.
type internal Comparison =
    { Work: string
      Peer: string
      Theirs: float list
      Ours: float list
      OursWithStart: float list
      Targets: Target list }

type internal Line =
    | Compared of Comparison
    | Measured of what: string * unit: string * values: float list * targets: Target list
    /// Whether the means agree, and in what.
    | Agreed of agree: bool * finding: string
    | Skipped of reason: string
    | Failed of reason: string

/// The results as Markdown.
module internal Tables =
    let median (values: float list) : float = Statistics.Median values

    /// No timing is good to more than three digits.
    let private brief (value: float) : string =
        value.ToString(if abs value >= 100.0 then "N0" else "G3")

    let private spread (unit: string) (values: float list) : string =
        match values with
        | [ only ] -> $"{brief only} {unit}"
        | _ -> $"{brief (median values)} {unit} ({brief (List.min values)} to {brief (List.max values)})"

    let private time (values: float list) : string =
        match median values with
        | seconds when seconds < 1e-3 -> $"{brief (seconds * 1e6)} µs"
        | seconds when seconds < 1.0 -> $"{brief (seconds * 1e3)} ms"
        | seconds -> $"{brief seconds} s"

    let private verdicts (bench: Bench) (unit: string) (values: float list) (targets: Target list) : string list =
        let answer (met: bool) =
            if bench.Quick then "not judged"
            elif met then "yes"
            else "**no**"

        let judge (target: Target) =
            match target with
            | AtLeast least -> $"≥ {least} {unit}", answer (median values >= least)
            | AtMost most -> $"≤ {most} {unit}", answer (median values <= most)
            | Waived reason -> reason, "not judged"

        let wanted, met = targets |> List.map judge |> List.unzip
        [ String.concat "; " wanted; String.concat "; " (List.distinct met) ]

    let private table (header: string list) (rows: string list list) : string list =
        [ if not rows.IsEmpty then
              ""

              for row in header :: List.map (fun _ -> "---") header :: rows do
                  "| " + String.concat " | " row + " |" ]

    let private comparison (bench: Bench) (row: Comparison) : string list =
        let ratios = Bench.ratios row.Theirs row.Ours

        [ row.Work
          row.Peer
          time row.Theirs
          time row.Ours
          spread "×" ratios
          if List.exists System.Double.IsNaN row.OursWithStart then
              ""
          else
              $"{brief (median (Bench.ratios row.Theirs row.OursWithStart))} ×" ]
        @ verdicts bench "×" ratios row.Targets

    /// One section of bench/README.md.
    let section (bench: Bench) (title: string) (lines: Line list) : string list =
        let compared, measured = ResizeArray(), ResizeArray()

        for line in lines do
            match line with
            | Compared row -> compared.Add(comparison bench row)
            | Measured(what, unit, values, targets) ->
                measured.Add([ what; spread unit values ] @ verdicts bench unit values targets)
            | _ -> ()

        let times = [ "peer"; "its time a run"; "ours"; "ratio"; "with our start-up" ]

        [ ""; $"## {title}" ]
        @ table ("work" :: times @ [ "target"; "met" ]) (List.ofSeq compared)
        @ table [ "what"; "measured"; "target"; "met" ] (List.ofSeq measured)

    /// Whether the means agree, and what was skipped or failed, by row.
    let checks (lines: (string * Line) list) : string list =
        [ ""; "## Checks" ]
        @ table
            [ "row"; "outcome"; "detail" ]
            [ for name, line in lines do
                  match line with
                  | Agreed(agree, finding) -> [ name; (if agree then "agree" else "**disagree**"); finding ]
                  | Skipped reason -> [ name; "skipped"; reason ]
                  | Failed reason -> [ name; "**failed**"; reason.ReplaceLineEndings " " ]
                  | _ -> () ]
