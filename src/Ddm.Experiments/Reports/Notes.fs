/// Merges notes that say the same of different cells or networks. No note's own words are lost.
module internal Ddm.Reports.Notes

open System

let private wordsOf (note: string) : string list = List.ofArray (note.Split ' ')

/// Alike notes share most of their words, numbers aside.
let private areAlike (one: string) (other: string) : bool =
    let kept (note: string) =
        wordsOf note |> List.filter (Seq.exists Char.IsDigit >> not) |> set

    let first, second = kept one, kept other

    4 * (Set.intersect first second).Count
    >= 3 * max 1 (max first.Count second.Count)

let private sharedStart (lists: string list list) : string list =
    lists
    |> List.reduce (fun shared other ->
        Seq.zip shared other
        |> Seq.takeWhile (fun (a, b) -> a = b)
        |> Seq.map fst
        |> List.ofSeq)

/// The words with which all notes start, each one's own, and those with which all end.
let private split (notes: string list list) : string list * string list list * string list =
    let start = sharedStart notes
    let rests = notes |> List.map (List.skip start.Length)
    let ending = rests |> List.map List.rev |> sharedStart |> List.rev
    start, rests |> List.map (fun rest -> List.take (rest.Length - ending.Length) rest), ending

let private sentencesOf (note: string) : string list =
    List.ofArray (Text.RegularExpressions.Regex.Split(note, @"(?<=\.) (?=\p{Lu})"))

let private joined (notes: string list) : string =
    match split (List.map wordsOf notes) with
    | _ when notes.Length = 1 -> notes.Head
    // They differ in one word: "plus = 0.001, 0.002 or 0.004 of 100 agents rounds to 0 sources."
    | start, own, ending when own |> List.forall (fun words -> words.Length = 1) ->
        let words = List.concat own

        let earlier =
            words |> List.take (words.Length - 1) |> List.map _.TrimEnd(',', '.', ':', ';')

        String.concat " " (start @ [ String.concat ", " earlier; "or"; List.last words ] @ ending)
    | _ ->
        // What they share is said once. Within the rest, "likewise" stands for the words of the first.
        let start, own, ending = split (List.map sentencesOf notes)

        let opening, middles, closing =
            split (own |> List.map (String.concat " " >> wordsOf))

        let differing =
            if opening.Length + closing.Length < 8 || List.contains [] middles then
                List.concat own
            else
                let others =
                    middles.Tail
                    |> List.map (fun words -> (String.concat " " words).TrimEnd(',', '.', ':', ';'))

                own.Head @ [ $"""Likewise: {String.concat "; " others}.""" ]

        String.concat " " (start @ differing @ ending)

/// The start of a note such as "friends.csv: Dropped 3 self-loops."
let private subjectOf (note: string) : string option =
    Some (wordsOf note).Head
    |> Option.filter (fun word -> word.EndsWith ':' && word.Length < note.Length)

let private gather (belong: string -> string -> bool) (join: string list -> string) (notes: string list) : string list =
    let add (groups: string list list) (note: string) =
        match groups |> List.tryFindIndex (fun group -> belong group.Head note) with
        | Some index -> List.updateAt index (groups[index] @ [ note ]) groups
        | None -> groups @ [ [ note ] ]

    notes |> List.fold add [] |> List.map join

/// Notes on one subject become one too. Each merged note stands where the first of its kind stood.
let merge (notes: string list) : string list =
    let onOneSubject (group: string list) =
        String.concat "" (group.Head :: [ for note in group.Tail -> note.Substring(note.IndexOf ' ') ])

    List.distinct notes
    |> gather areAlike joined
    |> gather (fun one other -> (subjectOf one).IsSome && subjectOf one = subjectOf other) onOneSubject
