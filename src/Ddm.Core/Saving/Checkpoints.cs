namespace Ddm.Core;

/// <summary>The values of consecutive runs, in the form in which they were saved.</summary>
internal sealed record SavedBlock(int Runs, byte[] Payload);

/// <summary>
/// Finished blocks of runs, in a folder. Each process appends to a file of its own and only reads the others, so
/// nothing needs a lock, a rename or an atomic append: none of which a shared file system can be trusted with.
/// </summary>
internal sealed class Checkpoints : IDisposable
{
    private const int BufferLength = 1 << 16;
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly string folder;
    private readonly Lock gate = new();
    private readonly Dictionary<(UInt128 Job, int FirstRun), Entry> index = [];
    private readonly MemoryStream unwritten = new();
    private readonly string ownPath;
    private FileStream? own,
        reader;
    private long written;

    /// <param name="folder">It is made when there is something to save.</param>
    /// <param name="fresh">Ignores what is there already.</param>
    public Checkpoints(string folder, bool fresh)
    {
        this.folder = Path.GetFullPath(folder);
        ownPath = Path.Combine(this.folder, $"{Guid.CreateVersion7():N}.runs");
        if (!fresh && Directory.Exists(folder))
        {
            // Names sort by time, so a fresh computation outranks an older one.
            foreach (var path in Directory.GetFiles(this.folder, "*.runs").Order(StringComparer.Ordinal))
            {
                FoundDamage |= Index(path);
            }
        }
    }

    /// <summary>Whether some saved work was cut off, garbled or unreadable. It is computed again if needed.</summary>
    public bool FoundDamage { get; }

    /// <summary>The most runs, up to <paramref name="runs"/>, that are saved from this first run on.</summary>
    public int Longest(UInt128 job, int firstRun, int runs)
    {
        lock (gate)
        {
            return Find(job, firstRun, runs)?.Runs ?? 0;
        }
    }

    /// <summary>The longest saved start of a block, if there is one.</summary>
    public SavedBlock? Load(UInt128 job, int firstRun, int runs)
    {
        lock (gate)
        {
            if (Find(job, firstRun, runs) is not { } entry)
            {
                return null;
            }

            try
            {
                var log = Reader(entry.Path);
                return
                    CheckpointLog.Read(log, entry.Position, entry.End, out var header) is { } payload
                    && (header.Job, header.FirstRun, header.Runs) == (job, firstRun, entry.Runs)
                    ? new SavedBlock(entry.Runs, payload)
                    : null;
            }
            catch (Exception vanished) when (vanished is IOException or UnauthorizedAccessException)
            {
                return null;
            }
        }
    }

    /// <summary>It reaches the file at the next <see cref="Flush"/>.</summary>
    public void Save(UInt128 job, int firstRun, int runs, ReadOnlySpan<byte> payload)
    {
        lock (gate)
        {
            var position = written + unwritten.Length;
            var length = CheckpointLog.Write(unwritten, job, firstRun, runs, payload);
            Remember(job, firstRun, runs, ownPath, position, position + length);
        }
    }

    /// <summary>Hands saved blocks to the operating system, where they outlive a killed process.</summary>
    public void Flush()
    {
        lock (gate)
        {
            if (unwritten.Length > 0)
            {
                Directory.CreateDirectory(folder);
                own ??= new FileStream(ownPath, FileMode.CreateNew, FileAccess.Write, Shared, bufferSize: 0);
                own.Position = written;
                try
                {
                    unwritten.WriteTo(own);
                }
                catch
                {
                    // Half a record, as on a full disk, would be reported as damage by every later command.
                    own.SetLength(written);
                    throw;
                }

                written += unwritten.Length;
                unwritten.SetLength(0);
            }
        }
    }

    public void Dispose()
    {
        own?.Dispose();
        reader?.Dispose();
        unwritten.Dispose();
    }

    private bool Index(string path)
    {
        try
        {
            var log = Reader(path);
            return CheckpointLog.Scan(log, (header, position) =>
                Remember(header.Job, header.FirstRun, header.Runs, path, position, log.Position)
            );
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    // One file is open at a time, since a job array may have left more files than a process may open.
    private FileStream Reader(string path)
    {
        if (reader?.Name != path)
        {
            reader?.Dispose();
            reader = null;
            reader = new FileStream(path, FileMode.Open, FileAccess.Read, Shared, BufferLength);
        }

        return reader;
    }

    private void Remember(UInt128 job, int firstRun, int runs, string path, long position, long end) =>
        index[(job, firstRun)] = new Entry(runs, path, position, end, index.GetValueOrDefault((job, firstRun)));

    private Entry? Find(UInt128 job, int firstRun, int runs)
    {
        Entry? longest = null;
        for (var entry = index.GetValueOrDefault((job, firstRun)); entry is not null; entry = entry.Older)
        {
            longest = entry.Runs <= runs && entry.Runs > (longest?.Runs ?? 0) ? entry : longest;
        }

        return longest;
    }

    private sealed record Entry(int Runs, string Path, long Position, long End, Entry? Older);
}
