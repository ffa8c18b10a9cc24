using System.Text;
using System.Text.Unicode;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Hands out the lines of a text as bytes, whichever of LF, CRLF and CR ends them. A line is valid until the
/// next one is read. <paramref name="file"/>, if given, is the stored file, whose position measures progress.
/// </summary>
internal sealed class LineReader(
    Stream stream,
    string source,
    RunContext context,
    Stream? file = null,
    int blockSize = LineReader.BlockSize
)
{
    /// <summary>Large enough to share out among threads, small enough to stay in the cache.</summary>
    public const int BlockSize = 4 << 20;

    /// <summary>
    /// For one of many files, where fresh pages for a large block each would cost more than the reading.
    /// </summary>
    public const int SmallBlockSize = 64 << 10;

    /// <summary>
    /// A file of a few megabytes is read sooner through a part of a block, whose pages are used again.
    /// </summary>
    private readonly long fullSize = Math.Min(blockSize, Math.Max(BlockSize / 8, file?.Length / 16 ?? BlockSize));

    private byte[] buffer = GC.AllocateUninitializedArray<byte>(
        (int)Math.Clamp(file?.Length ?? 0, 4096, Math.Min(blockSize, BlockSize / 8))
    );
    private long bufferOffset;
    private long heldOffset = long.MaxValue;
    private int position;
    private int filled;
    private bool ended;
    private bool warnedOfEncoding;

    public string Source => source;

    public RunContext Context => context;

    /// <summary>The number of the line that was read last.</summary>
    public long Number => Last.Number;

    /// <summary>Where the line that was read last lies.</summary>
    public Place Last { get; private set; }

    /// <summary>Whether the text itself could not be read on, so that no error may be passed over.</summary>
    public bool HasFailed { get; private set; }

    public ReadOnlySpan<byte> this[Place place] => buffer.AsSpan(place.Start, place.Length);

    public InputException Error(string problem, Remedy remedy = Remedy.None) =>
        new(source, Math.Max(Number, 1), problem, remedy);

    public bool Next(out ReadOnlySpan<byte> line)
    {
        int searched = 0;
        while (!TakeBuffered(ref searched))
        {
            if (ended)
            {
                line = default;
                return false;
            }
            HasFailed = true;
            Refill();
            HasFailed = false;
        }
        line = this[Last];
        return true;
    }

    /// <summary>The next line that is not blank.</summary>
    public bool NextFilled(out ReadOnlySpan<byte> line)
    {
        while (Next(out line))
        {
            if (!Words.IsBlank(line))
                return true;
        }
        return false;
    }

    /// <summary>
    /// Takes as many lines that are not blank as are at hand, at least one unless the text has ended. All stay valid
    /// together.
    /// </summary>
    public int NextBatch(Span<Place> batch)
    {
        if (!NextFilled(out _))
            return 0;
        batch[0] = Last;
        int count = 1;
        for (int searched = 0; count < batch.Length && TakeBuffered(ref searched); searched = 0)
        {
            if (!Words.IsBlank(this[Last]))
                batch[count++] = Last;
        }
        return count;
    }

    /// <summary>Goes back, so that a line that is still valid is read again.</summary>
    public void Unread(Place place) => (position, Last) = (place.Start, new Place(0, 0, place.Number - 1));

    /// <summary>What is read before the result is disposed of will be read again.</summary>
    public Bookmark LookAhead() => new(this);

    /// <summary>Text as UTF-8, or else as Windows-1252, the commonest of the legacy code pages.</summary>
    public string Decode(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeLegacy(text);

    /// <summary>Text as a message shows it.</summary>
    public static string Show(ReadOnlySpan<byte> text) =>
        TaxonNames.Show(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 60)]));

    private string DecodeLegacy(ReadOnlySpan<byte> text)
    {
        string decoded = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
        if (!warnedOfEncoding)
        {
            context.Warn(
                context.Advise(
                    $"{source}: the text is not UTF-8 and was read as Windows-1252, as in {TaxonNames.Show(decoded)}; "
                        + "if that is wrong, state the encoding",
                    Remedy.StateEncoding
                )
            );
        }
        warnedOfEncoding = true;
        return decoded;
    }

    private bool TakeBuffered(ref int searched)
    {
        ReadOnlySpan<byte> rest = buffer.AsSpan(position, filled - position);
        int found = rest[searched..].IndexOfAny((byte)'\n', (byte)'\r');
        int length = searched = found < 0 ? rest.Length : searched + found;

        // The last byte at hand may be the first half of a CRLF.
        if (rest.IsEmpty || (length + 1 >= rest.Length && !ended))
            return false;
        Last = new Place(position, length, Number + 1);
        bool pair = length + 1 < rest.Length && rest[length] == '\r' && rest[length + 1] == '\n';
        position += Math.Min(rest.Length, length + (pair ? 2 : 1));
        return true;
    }

    private void Refill()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (file is { Length: > BlockSize })
            context.Report("reading", (double)file.Position / file.Length);

        int keepFrom = (int)Math.Min(position, heldOffset - bufferOffset);
        int kept = filled - keepFrom;
        byte[] target = kept > buffer.Length / 2 || (filled > 0 && buffer.Length < fullSize) ? Enlarged(kept) : buffer;
        buffer.AsSpan(keepFrom, kept).CopyTo(target);
        (buffer, bufferOffset, position, filled) = (target, bufferOffset + keepFrom, position - keepFrom, kept);
        while (filled < buffer.Length && !ended)
        {
            int read = stream.Read(buffer, filled, buffer.Length - filled);
            filled += read;
            ended = read == 0;
        }
    }

    private byte[] Enlarged(int kept)
    {
        if (kept >= Limits.LineBytes)
            throw new InputException(source, Number + 1, Limits.Exceeded("the length of the line", Limits.LineBytes));
        int size = (int)Math.Min(2L * buffer.Length, Limits.LineBytes);
        if (size > 4 * BlockSize)
            MemoryBudget.Require(size, source, $"line {Number + 1}", "check that the file is what you meant");
        return size == buffer.Length ? buffer : GC.AllocateUninitializedArray<byte>(size);
    }

    public readonly record struct Place(int Start, int Length, long Number);

    public readonly struct Bookmark : IDisposable
    {
        private readonly LineReader reader;
        private readonly long offset;
        private readonly long number;
        private readonly long outerHold;

        public Bookmark(LineReader reader)
        {
            (this.reader, offset, number, outerHold) = (
                reader,
                reader.bufferOffset + reader.position,
                reader.Number,
                reader.heldOffset
            );
            reader.heldOffset = Math.Min(outerHold, offset);
        }

        public void Dispose()
        {
            reader.Unread(new Place((int)(offset - reader.bufferOffset), 0, number + 1));
            reader.heldOffset = outerHold;
        }
    }
}
