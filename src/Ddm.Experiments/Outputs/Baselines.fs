/// Finds the cell that another is compared with: the same but for one swept value, such as its arm.
module internal Ddm.Baselines

/// More would bury the message.
[<Literal>]
let private MostListed = 12

/// The axis and the step of it that have a value.
let locate (plan: Plan) (value: SweptValue) : int * int =
    let isIt (setting: Setting) =
        (setting.Text = value.Text || Values.detail setting.Value = value.Text)
        && value.Column |> Option.forall ((=) setting.Naming.Column)

    let found =
        [ for axis, steps in List.indexed plan.Axes do
              for step, settings in List.indexed steps do
                  if List.exists isIt settings then
                      axis, step ]

    let values (steps: Axis) =
        let texts = steps |> List.map (List.map _.Text >> String.concat "/")

        let names =
            List.concat steps
            |> List.map _.Naming.Word
            |> List.distinct
            |> String.concat "/"

        let more = if texts.Length > MostListed then ", …" else ""
        $"""{names} has {String.concat ", " (List.truncate MostListed texts)}{more}"""

    match found with
    | [ only ] -> only
    | [] when plan.Axes.IsEmpty ->
        refuse $"there is no \"{value.Label}\" to compare with, since nothing is swept; add a sweep that has it."
    | [] ->
        refuse $"""no sweep has the value "{value.Label}"; {plan.Axes |> List.map values |> String.concat ", and "}."""
    | several ->
        let places =
            several
            |> List.truncate MostListed
            |> List.map (fun (axis, step) -> Setting.describe (plan.Axes[axis][step]))

        refuse
            $"""the swept value "{value.Label}" could be ({String.concat ") or (" places}); name one that occurs once, with its parameter if need be, as in (Commitment => 0)."""

/// From a cell's position to the index of the cell that has this value in its place.
let finder (plan: Plan) (value: SweptValue) : int list -> int =
    let axis, step = locate plan value

    let indices =
        plan.Cells |> Seq.mapi (fun index cell -> cell.Position, index) |> dict

    fun position ->
        let moved = List.updateAt axis step position

        match indices.TryGetValue moved with
        | true, index -> index
        | _ ->
            let label = List.map2 List.item moved plan.Axes |> List.concat |> Setting.describe

            refuse
                $"the cell ({label}) is needed for a comparison with \"{value.Label}\", but is left out; let `where` keep it."

/// For each cell, the index of its baseline.
let indices (plan: Plan) (value: SweptValue) : int[] =
    let find = finder plan value
    plan.Cells |> Array.map (fun cell -> find cell.Position)
