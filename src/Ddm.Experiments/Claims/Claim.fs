namespace Ddm

/// One mean in a quantity: a metric, in the experiment's cell moved to these swept values, with these settings changed.
[<NoEquality; NoComparison>]
type internal Term =
    { Weight: float
      Metric: Metric
      MovedTo: SweptValue list
      Given: Setting list }

/// A mean over runs, or a sum or difference of such means.
[<NoEquality; NoComparison>]
type Quantity =
    internal
        { Terms: Term list }

    /// A multiple of a quantity.
    static member (*)(factor: float, quantity: Quantity) : Quantity =
        { Terms =
            quantity.Terms
            |> List.map (fun term ->
                { term with
                    Weight = factor * term.Weight }) }

    /// The sum of two quantities.
    static member (+)(left: Quantity, right: Quantity) : Quantity = { Terms = left.Terms @ right.Terms }

    /// The difference of two quantities.
    static member (-)(left: Quantity, right: Quantity) : Quantity = left + -1.0 * right

/// A quantity, with the range in which it is expected; or several expectations, of which all or one must hold.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Expectation =
    internal
    | Within of quantity: Quantity * least: float * most: float * includesLimits: bool
    | All of Expectation list
    | Any of Expectation list

[<NoEquality; NoComparison>]
type internal Claim =
    { Name: string
      Statement: string
      Expectations: Expectation list
      Remark: string }

/// The words of `expect`: `mean Consensus |> given [ Commitment => 1 ] |> above 0.95`.
[<AutoOpen>]
module ClaimWords =
    /// A metric's mean over runs, in each cell of the experiment.
    let mean (metric: Metric) : Quantity =
        { Terms =
            [ { Weight = 1.0
                Metric = metric
                MovedTo = []
                Given = [] } ] }

    /// The same quantity with some settings changed.
    let given (settings: Setting list) (quantity: Quantity) : Quantity =
        { Terms =
            quantity.Terms
            |> List.map (fun term ->
                { term with
                    Given = settings @ term.Given }) }

    /// The same quantity in one arm, or at any other swept value: `mean Reach |> inArm "deplatform"`.
    let inArm (name: 'Value) (quantity: Quantity) : Quantity =
        { Terms =
            quantity.Terms
            |> List.map (fun term ->
                { term with
                    MovedTo = SweptValue.create name :: term.MovedTo }) }

    let private within (least: float) (most: float) (quantity: Quantity) : Expectation =
        Expectation.Within(quantity, least, most, true)

    /// Expects at least this value.
    let above (limit: float) (quantity: Quantity) : Expectation = within limit infinity quantity

    /// Expects at most this value.
    let below (limit: float) (quantity: Quantity) : Expectation = within -infinity limit quantity

    /// Expects `value`, give or take `tolerance`.
    let near (value: float) (tolerance: float) (quantity: Quantity) : Expectation =
        within (Numbers.tidy (value - tolerance)) (Numbers.tidy (value + tolerance)) quantity

    /// Expects each quantity to be below the next.
    let rising (quantities: Quantity list) : Expectation list =
        quantities
        |> List.pairwise
        |> List.map (fun (lower, higher) -> Expectation.Within(higher - lower, 0.0, infinity, false))

    /// Expects all of these. The claim shows the one that comes closest to failing.
    let allOf (expectations: Expectation list) : Expectation = Expectation.All expectations

    /// Expects at least one of these. The claim shows the one that comes closest to holding.
    let anyOf (expectations: Expectation list) : Expectation = Expectation.Any expectations
