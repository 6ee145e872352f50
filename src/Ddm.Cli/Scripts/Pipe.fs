/// Rows of text, through a pipe between two processes.
module internal Ddm.Cli.Pipe

open System
open System.IO

let send (stream: Stream) (rows: string list list) : unit =
    use bytes = new MemoryStream()
    use writer = new BinaryWriter(bytes)
    writer.Write rows.Length

    for row in rows do
        writer.Write row.Length

        for text in row do
            writer.Write text

    bytes.WriteTo stream
    stream.Flush()

let receive (stream: Stream) : string list list =
    use reader = new BinaryReader(stream, Text.Encoding.UTF8, leaveOpen = true)
    List.init (reader.ReadInt32()) (fun _ -> List.init (reader.ReadInt32()) (fun _ -> reader.ReadString()))
