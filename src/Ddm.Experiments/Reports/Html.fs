/// Markup that can only be built from escaped text, so that users' words never become tags.
module internal Ddm.Reports.Html

open System.Collections.Generic
open System.Net
open System.Text.Json

type Node = private Markup of string

let render (Markup markup: Node) : string = markup

let text (words: string) : Node = Markup(WebUtility.HtmlEncode words)

/// An element with no content and no end tag.
let single (name: string) (attributes: (string * string) list) : Node =
    let written =
        [ for key, value in attributes -> $" {key}=\"{WebUtility.HtmlEncode value}\"" ]

    Markup $"""<{name}{String.concat "" written}>"""

let tag (name: string) (attributes: (string * string) list) (children: Node list) : Node =
    let isInline = List.contains name [ "a"; "b"; "code"; "span"; "td"; "th"; "dt" ]
    let content = children |> List.map render |> String.concat ""
    Markup $"""{render (single name attributes)}{content}</{name}>{if isInline then "" else "\n"}"""

/// An element without attributes.
let bare (name: string) (children: Node list) : Node = tag name [] children

/// An element that holds only text.
let words (name: string) (content: string) : Node = bare name [ text content ]

let classed (name: string) (classes: string) (children: Node list) : Node =
    tag name [ ("class", classes) ] children

/// A message, with what stands between backticks as code.
let message (content: string) : Node list =
    match content.Split '`' with
    | parts when parts.Length % 2 = 0 -> [ text content ]
    | parts -> [ for index, part in Array.indexed parts -> if index % 2 = 0 then text part else words "code" part ]

/// A link to a file near the page. Every part of the path is escaped, so that no name can become another address.
let link (path: string) (name: string) : Node =
    let address =
        path.Split '/' |> Array.map System.Uri.EscapeDataString |> String.concat "/"

    tag "a" [ ("href", address) ] [ text name ]

/// Nodes with a word or sign between each two.
let separated (separator: string) (nodes: Node list) : Node list =
    nodes
    |> List.collect (fun node -> [ text separator; node ])
    |> List.skip (min 1 nodes.Length)

/// A script or style sheet of our own, as it is.
let trusted (name: string) (source: string) : Node = tag name [] [ Markup source ]

/// Values for the page's scripts. The serialiser escapes every angle bracket, so no string can end the element.
let data (value: obj) : Node =
    tag "script" [ ("type", "application/json") ] [ Markup(JsonSerializer.Serialize value) ]

/// A JSON object, with its fields in this order.
let fields (pairs: (string * obj) list) : obj =
    OrderedDictionary<string, obj> [ for name, value in pairs -> KeyValuePair(name, value) ]
