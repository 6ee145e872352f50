/// Standard output and error may be files on a full disk.
module internal Ddm.Cli.StandardStreams

open System
open System.IO

type private Guarded(inner: Stream, failed: IOException -> unit) =
    inherit Stream()

    override _.Write(buffer: byte[], offset: int, count: int) : unit =
        try
            inner.Write(buffer, offset, count)
        with :? IOException as failure ->
            failed failure

    override _.Flush() : unit = ()
    override _.CanWrite: bool = true
    override _.CanRead: bool = false
    override _.CanSeek: bool = false
    override _.Length: int64 = raise (NotSupportedException())
    override _.Read(_, _, _) : int = raise (NotSupportedException())
    override _.Seek(_, _) : int64 = raise (NotSupportedException())
    override _.SetLength(_) : unit = raise (NotSupportedException())

    override _.Position
        with get (): int64 = raise (NotSupportedException())
        and set (_: int64) = raise (NotSupportedException())

/// A failed write names standard output, since the system's message does not.
let output () : Stream =
    new Guarded(
        Console.OpenStandardOutput(),
        fun failure -> raise (IOException $"standard output cannot be written: {failure.Message}.")
    )

/// A Windows console takes bytes in a code page of its own, which lacks most letters. It gets that back at the end.
let private useUtf8 () : unit =
    let earlier = Console.OutputEncoding
    Console.OutputEncoding <- Text.UTF8Encoding false
    AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> Console.OutputEncoding <- earlier)

/// A note that cannot be written is dropped, and stops no work.
let guard () : unit =
    if
        OperatingSystem.IsWindows()
        && not (Console.IsOutputRedirected && Console.IsErrorRedirected)
    then
        useUtf8 ()

    if Console.IsOutputRedirected then
        Console.SetOut(new StreamWriter(output (), AutoFlush = true))

    if Console.IsErrorRedirected then
        Console.SetError(new StreamWriter(new Guarded(Console.OpenStandardError(), ignore), AutoFlush = true))
