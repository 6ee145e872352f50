namespace Ddm.Reports

open Ddm
open Ddm.Figures

/// What leads from a result to its making and its data.
type internal Source =
    {
        /// The path from the report to the result's folder, with a closing slash. Empty for the report's own folder.
        Folder: string
        Command: string
        /// Its text. Empty for a result that no script made.
        Script: string
        /// The path of the script's copy, from the result's folder.
        ScriptCopy: string
    }

/// Some of a table's rows, rounded for reading. The first field of each names it.
type internal Excerpt =
    { Headings: string list
      Rows: string list list
      Caption: string
      File: string }

    /// A longer table is for a program to read.
    static member MostRows: int = 200

/// What a report shows of one experiment. Any list may be empty.
type internal Section =
    {
        Name: string
        Title: string
        Source: Source
        Settings: (string * string) list
        Notes: Ddm.Core.Note list
        Findings: string list
        Claims: ClaimRow list
        Figures: Figure list
        Summary: Excerpt option
        Replays: Replay list
        /// The names of all its tables.
        Tables: string list
    }

type internal Page =
    {
        Title: string
        /// The command that makes the page again.
        Command: string
        Version: string
        /// Whether the page should look out for a newer self.
        IsWatched: bool
        Sections: Section list
    }
