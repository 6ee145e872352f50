namespace Ddm.Reports

open System.Collections.Generic
open Ddm.Reports.Html

/// The symbols of one part of the page. It collects them as that part is written, so ask for its view last.
type internal Glossary(name: string) =
    let used = SortedSet<int>()
    let anchor (index: int) = $"{name}-symbol-{index}"

    /// Text in which each symbol leads to its meaning.
    member _.Linked(content: string) : Node list =
        [ for piece, symbol in Symbols.split content do
              match symbol with
              | Some index ->
                  used.Add index |> ignore

                  // Hundreds of them would bar the keyboard's way.
                  tag
                      "a"
                      [ ("class", "symbol")
                        ("href", "#" + anchor index)
                        ("title", snd Symbols.meanings[index])
                        ("tabindex", "-1") ]
                      [ text piece ]
              | None -> text piece ]

    /// For text that cannot hold links, such as a figure's.
    member _.Mention(content: string) : unit =
        used.UnionWith(List.choose snd (Symbols.split content))

    member _.View() : Node list =
        let entry (index: int) =
            let symbol, meaning = Symbols.meanings[index]
            tag "div" [ ("id", anchor index) ] [ words "dt" symbol; words "dd" meaning ]

        let symbols =
            used |> Seq.map (fun index -> fst Symbols.meanings[index]) |> String.concat ", "

        [ if used.Count > 0 then
              classed
                  "details"
                  "glossary"
                  [ words "summary" $"What the symbols mean: {symbols}"
                    classed "dl" "symbols" [ for index in used -> entry index ] ] ]
