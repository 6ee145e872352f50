/// Merges notes that say the same of different cells or networks. No note's own values are lost.
module internal Ddm.Reports.Notes

open Ddm.Core

/// What notes from one place in the code have in common.
let private formOf (note: Note) : NoteKind * bool * NotePart option list =
    note.Kind,
    isNull note.Subject,
    [ for part in note.Parts -> Some part |> Option.filter (fun part -> part :? NotePart.Words) ]

let private piecesOf (note: Note) : string[] =
    [| if not (isNull note.Subject) then
           yield! [ note.Subject; ": " ]
       for part in note.Parts -> part.For note.Caller |]

/// The one text of notes of one form, and their subject if they share it.
let private joined (notes: Note list) : string option * string =
    let all = List.map piecesOf notes
    let first = all.Head

    let differs (index: int) =
        all |> List.exists (fun pieces -> pieces[index] <> first[index])

    (if differs 0 then None else Option.ofObj notes.Head.Subject),
    match List.filter differs [ 0 .. first.Length - 1 ] with
    | [] -> String.concat "" first
    // "plus = 0.001, 0.002 or 0.004 of 100 agents rounds to 0 sources."
    | [ only ] ->
        let earlier, last =
            all |> List.map (Array.item only) |> List.splitAt (all.Length - 1)

        String.concat "" (Array.updateAt only $"""{String.concat ", " earlier} or {last.Head}""" first)
    | several ->
        let others =
            [ for pieces in all.Tail -> (String.concat "" pieces[several.Head .. List.last several]).TrimEnd '.' ]

        $"""{String.concat "" first} Likewise: {String.concat "; " others}."""

/// Notes on one subject become one too. Each merged note stands where the first of its kind stood.
let merge (notes: Note list) : string list =
    [ for _, alike in List.groupBy formOf (List.distinct notes) -> joined alike ]
    |> List.distinct
    |> List.groupBy (fun (subject, text) -> defaultArg subject text)
    |> List.map (fun (subject, group) ->
        String.concat
            ""
            (snd group.Head
             :: [ for _, text in group.Tail -> text.Substring(subject.Length + 1) ]))
