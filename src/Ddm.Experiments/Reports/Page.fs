namespace Ddm.Reports

open Ddm
open Ddm.Figures

/// What a report shows of one experiment. Any list may be empty.
type internal Section =
    { Name: string
      Title: string
      Settings: (string * string) list
      Notes: string list
      Findings: string list
      Figures: Figure list
      Replays: Replay list }

type internal Page =
    {
        Title: string
        /// The command that makes the page again.
        Command: string
        Version: string
        Claims: ClaimRow list
        Sections: Section list
    }
