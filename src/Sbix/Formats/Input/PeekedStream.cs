namespace Sbix.Formats;

/// <summary>
/// A stream whose first bytes can be looked at before they are read. Disposing of it leaves the stream open.
/// </summary>
internal sealed class PeekedStream : ForwardStream
{
    private readonly Stream inner;
    private readonly byte[] head = new byte[512];
    private readonly int headLength;
    private int headUsed;

    public PeekedStream(Stream inner)
    {
        this.inner = inner;
        headLength = inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public void SkipHead(int count) => headUsed = count;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = Math.Min(count, headLength - headUsed);
        head.AsSpan(headUsed, read).CopyTo(buffer.AsSpan(offset));
        headUsed += read;
        return read < count ? read + inner.Read(buffer, offset + read, count - read) : read;
    }
}
