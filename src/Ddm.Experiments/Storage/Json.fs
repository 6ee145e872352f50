/// Stored JSON: the same bytes everywhere, and a version in every file.
module internal Ddm.Json

open System
open System.IO
open System.Text.Encodings.Web
open System.Text.Json
open System.Text.Json.Nodes

let text (value: string) : JsonNode = JsonValue.Create value
let whole (value: int64) : JsonNode = JsonValue.Create value
let list (items: JsonNode seq) : JsonNode = JsonArray(Array.ofSeq items)

let record (fields: (string * JsonNode) seq) : JsonNode =
    JsonObject(fields |> Seq.map Collections.Generic.KeyValuePair)

let texts (fields: (string * string) seq) : JsonNode =
    record [ for name, value in fields -> name, text value ]

/// The reverse of `texts`.
let pairs (node: JsonNode) : (string * string) list =
    [ for field in node.AsObject() -> field.Key, field.Value.GetValue<string>() ]

let optional (make: 'T -> JsonNode) (value: 'T option) : JsonNode =
    value |> Option.map make |> Option.toObj

let write (node: JsonNode) : string =
    use stream = new MemoryStream()

    let options =
        JsonWriterOptions(Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)

    using (new Utf8JsonWriter(stream, options)) node.WriteTo
    Text.Encoding.UTF8.GetString(stream.ToArray()) + "\n"

/// Reads a versioned file. Whatever `read` trips over is reported as damage, with the remedy.
let read (path: string) (newest: int) (remedy: string) (read: JsonNode -> 'T) : 'T =
    try
        let root = JsonNode.Parse(File.ReadAllText path)
        let format = root["format"].GetValue<int>()

        if format > newest then
            refuse $"{path} has format {format}, and this ddm reads up to {newest}; use a newer ddm."

        read root
    with
    | :? JsonException
    | :? InvalidOperationException
    | :? NullReferenceException
    | :? ArgumentException
    | :? FormatException -> refuse $"{path} is damaged, or was not written by ddm; {remedy}."
