using System.Runtime.CompilerServices;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;

namespace Sbix.Formats;

/// <summary>
/// Reads a compressed stream to its true end, across concatenated members, and reports any damage as bad input.
/// </summary>
internal sealed class Decompression : ForwardStream
{
    private readonly string source;
    private readonly string kind;
    private readonly Func<Stream?> openNextMember;
    private Stream? member;
    private bool ended;
    private long total;

    /// <param name="source">What messages call the file.</param>
    /// <param name="kind">What messages call the compression.</param>
    /// <param name="openNextMember">Gives null after the last.</param>
    private Decompression(string source, string kind, Func<Stream?> openNextMember) =>
        (this.source, this.kind, this.openNextMember) = (source, kind, openNextMember);

    /// <summary>Null if <paramref name="stored"/> does not start with the mark of a known compression.</summary>
    public static Stream? Open(PeekedStream stored, string source) =>
        stored.Head switch
        {
            [0x1F, 0x8B, ..] => Single(source, "gzip", () => GzipInput.Open(stored)),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Single(source, "zstd", () =>
                Zstd(stored)
            ),
            [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, 0x31 or 0x17, ..] => Members(stored, source, "bzip2", Bzip2),
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0x00, ..] => Members(stored, source, "xz", Xz),
            _ => null,
        };

    public static Stream Single(string source, string kind, Func<Stream> open)
    {
        int opened = 0;
        return new Decompression(source, kind, () => opened++ == 0 ? open() : null);
    }

    /// <summary>Checksums come after the data, so damage may show only at the end.</summary>
    public static void ReadToEnd(Stream content, CancellationToken cancellation)
    {
        var block = new byte[1 << 16];
        while (content.Read(block, 0, block.Length) > 0)
            cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The libraries that unpack files throw many kinds of exception on damaged data.</summary>
    public static bool MeansDamage(Exception error) =>
        error is not (InputException or OperationCanceledException or OutOfMemoryException);

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        try
        {
            read = ReadMembers(buffer, offset, count);
        }
        catch (Exception error) when (MeansDamage(error))
        {
            throw new InputException(
                source,
                $"the {kind} data is damaged or cut short; copy or compress the file again"
            );
        }
        return (total += read) <= Limits.DecompressedBytes
            ? read
            : throw new InputException(
                source,
                Limits.Exceeded("the decompressed size in bytes", Limits.DecompressedBytes)
            );
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            member?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// Whatever follows a member, apart from zeros, must be another member, so a damaged start never passes for the
    /// end.
    /// </summary>
    private static Decompression Members(Stream stored, string source, string kind, Func<Stream, Stream> openMember)
    {
        var bytes = new ByteWindow(stored);
        return new Decompression(source, kind, () => bytes.SkipZeros() ? openMember(bytes) : null);
    }

    // Each library is loaded only when its method is first called.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DecompressionStream Zstd(Stream stored)
    {
        // Genomes are often packed with zstd --long, whose window is past the default limit.
        var stream = new DecompressionStream(stored);
        stream.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, Environment.Is64BitProcess ? 31 : 30);
        return stream;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Bzip2(Stream stored) =>
        BZip2Stream.Create(stored, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: false);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream Xz(Stream stored) => new XZStream(stored);

    private int ReadMembers(byte[] buffer, int offset, int count)
    {
        while (count > 0 && !ended)
        {
            member ??= openNextMember();
            ended = member is null;
            if (member?.Read(buffer, offset, count) is > 0 and var read)
                return read;
            member?.Dispose();
            member = null;
        }
        return 0;
    }

    /// <summary>
    /// What the xz and bzip2 decoders need: fast single bytes, a position, and a look at what follows a member.
    /// </summary>
    private sealed class ByteWindow(Stream inner) : ForwardStream
    {
        private readonly byte[] window = new byte[1 << 16];
        private long windowOffset;
        private int next;
        private int filled;

        public override long Position => windowOffset + next;

        /// <summary>Passes the padding between members. False at the end of the file.</summary>
        public bool SkipZeros()
        {
            while (HasMore() && window[next] == 0)
                next++;
            return HasMore();
        }

        public override int ReadByte() => HasMore() ? window[next++] : throw new EndOfStreamException();

        public override int Read(byte[] buffer, int offset, int count)
        {
            for (int i = 0; i < count; i++)
                buffer[offset + i] = (byte)ReadByte();
            return count;
        }

        private bool HasMore()
        {
            if (next == filled)
                (windowOffset, next, filled) = (windowOffset + filled, 0, inner.Read(window, 0, window.Length));
            return next < filled;
        }
    }
}
