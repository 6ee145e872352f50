/// SHA-256 in hexadecimal, as `sha256sum` prints it.
module internal Ddm.Hashes

open System
open System.IO
open System.Security.Cryptography

let ofText (text: string) : string =
    Convert.ToHexStringLower(SHA256.HashData(Text.Encoding.UTF8.GetBytes text))

/// Empty for a file that is not there.
let ofFile (path: string) : string = (Sighting.take path).Hash

/// The hashes that a file would have with LF, and with CRLF, at the end of every line.
let private withEachEnding (path: string) : string list =
    use file = File.OpenRead path
    use unix = IncrementalHash.CreateHash HashAlgorithmName.SHA256
    use windows = IncrementalHash.CreateHash HashAlgorithmName.SHA256
    use reader = new StreamReader(file, Text.Encoding.Latin1, false)
    let buffer = Array.zeroCreate<char> 65536

    while not reader.EndOfStream do
        let piece = String(buffer, 0, reader.Read(buffer, 0, buffer.Length))

        let text =
            if piece.EndsWith '\r' && reader.Peek() = int '\n' then
                piece.Remove(piece.Length - 1).Replace("\r\n", "\n")
            else
                piece.Replace("\r\n", "\n")

        unix.AppendData(Text.Encoding.Latin1.GetBytes text)
        windows.AppendData(Text.Encoding.Latin1.GetBytes(text.Replace("\n", "\r\n")))

    [ for hash in [ unix; windows ] -> Convert.ToHexStringLower(hash.GetHashAndReset()) ]

/// Whether a file has this hash, or had it before git changed the ends of its lines.
let matches (hash: string) (path: string) : bool =
    ofFile path = hash
    || File.Exists path && List.contains hash (withEachEnding path)

/// The text that has this hash, with whichever ends of lines it had then.
let tryRestore (hash: string) (text: string) : string option =
    let unix = text.Replace("\r\n", "\n")

    [ text; unix; unix.Replace("\n", "\r\n") ]
    |> List.tryFind (fun candidate -> ofText candidate = hash)
