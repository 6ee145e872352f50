namespace Ddm

/// The best comes first.
[<RequireQualifiedAccess>]
type internal Verdict =
    | Reproduced
    /// Of a claim whose lettered parts differ.
    | InPart
    | NotReproduced
    | Inconclusive
    /// Of a control that cannot do without sources.
    | NotRun

    override this.ToString() : string =
        match this with
        | Reproduced -> "reproduced"
        | InPart -> "reproduced in part"
        | NotReproduced -> "not reproduced"
        | Inconclusive -> "inconclusive"
        | NotRun -> "not run"

/// What became of one of a claim's expectations.
[<RequireQualifiedAccess>]
type internal ExpectationRow =
    {
        Outcome: Verdict
        /// The comparison that decides it.
        Evidence: string
        /// Why that comparison fails, in plain words. Empty unless it does.
        Reason: string
        /// How many cells, groups and parts of an `allOf` it must hold in.
        Cases: int
        /// For each case that fails, the symbols and values of the settings that all its terms share.
        FailsAt: (string * string) list list
    }

/// A claim's own test, on the same cells without their sources.
[<RequireQualifiedAccess>]
type internal ControlRow =
    {
        Outcome: Verdict
        /// The comparison that decides each expectation, or why there was no run.
        Evidence: string list
    }

/// A mean that a claim rests on, rounded for reading.
[<RequireQualifiedAccess>]
type internal MeanRow =
    {
        Cell: string
        Metric: string
        Mean: string
        /// Empty for a claim without a control.
        WithoutSources: string
    }

type internal ClaimRow =
    {
        Claim: string
        Paper: string
        Expectations: ExpectationRow list
        Verdict: Verdict
        Remark: string
        /// None if its cells have no sources.
        Control: ControlRow option
        Means: MeanRow seq
    }

    member this.Measured: string =
        this.Expectations |> List.map _.Evidence |> String.concat "; "
