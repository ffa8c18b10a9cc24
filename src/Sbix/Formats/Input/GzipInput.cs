using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Sbix.Formats;

/// <summary>
/// Reads gzip data, and throws unless it ends where the file does. <see cref="GZipStream"/> alone takes a file that is
/// cut short for a whole one, and stops without a word at the first byte that starts no member.
/// </summary>
internal sealed class GzipInput : ForwardStream
{
    private readonly Feed feed;
    private readonly GZipStream decoder;

    private GzipInput(Stream stored)
    {
        feed = new Feed(new BgzipEndGuard(new BufferedStream(stored, 1 << 16)));
        decoder = new GZipStream(feed, CompressionMode.Decompress);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Stream Open(Stream stored) => new GzipInput(stored);

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = decoder.Read(buffer, offset, count);
        return read > 0 || count == 0 || feed.HasOnlyPaddingLeft() ? read : throw new InvalidDataException();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            decoder.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// The decoder asks for more only when it has used all that it was given. So it is given final zeros apart from
    /// the bytes before them, and after the file one byte that starts no member: it must stop at one of those two.
    /// </summary>
    private sealed class Feed(Stream inner) : ForwardStream
    {
        private readonly byte[] window = new byte[1 << 16];
        private int next;
        private int filled;
        private bool gaveOnlyZeros;
        private bool isPastEnd;

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (isPastEnd)
                throw new EndOfStreamException();
            if (!HasMore())
            {
                (buffer[offset], isPastEnd) = (0xAA, true);
                return 1;
            }
            Span<byte> piece = window.AsSpan(next, Math.Min(count, filled - next));
            int lastFilled = piece.LastIndexOfAnyExcept((byte)0);
            gaveOnlyZeros = lastFilled < 0;
            int length = gaveOnlyZeros ? piece.Length : lastFilled + 1;
            piece[..length].CopyTo(buffer.AsSpan(offset));
            next += length;
            return length;
        }

        public bool HasOnlyPaddingLeft()
        {
            for (; gaveOnlyZeros && HasMore(); next = filled)
                gaveOnlyZeros = !window.AsSpan(next..filled).ContainsAnyExcept((byte)0);
            return isPastEnd || gaveOnlyZeros;
        }

        private bool HasMore()
        {
            if (next == filled)
                (next, filled) = (0, inner.Read(window, 0, window.Length));
            return next < filled;
        }
    }
}
