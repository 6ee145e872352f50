namespace Ddm

open Ddm.Core
open Ddm.Core.Fitting

/// What version 0.2 got wrong in a fit. It is among the values of the fit's product.
[<NoEquality; NoComparison>]
type internal Misfit =
    {
        /// It passed over a column of trials or steps, or heard contacts at other steps.
        MisreadTables: bool
        /// A rule was told another person's id or attributes.
        MistookPeople: Lazy<bool>
    }

module internal Misfits =
    let mistookPeople (fits: Fit list) : bool =
        let differs (heard: Study, population: Population) =
            let heights (seen: Study) =
                ParticleFilter.For(seen, population.Models[0], 0L, 8).LogLikelihoods(fun _ -> true)

            // Where 0.2 failed, it stored nothing.
            not (isNull population.Dynamics.Code)
            && attempt (fun () -> heights (heard.WithoutRosters()))
               |> Result.exists ((<>) (heights heard))

        fits |> List.choose _.Model |> List.exists differs
