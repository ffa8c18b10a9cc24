using System.Buffers.Binary;

namespace Sbix.Formats;

/// <summary>
/// Passes stored gzip data on, and throws if its bgzip blocks do not end in an empty one. Each block is a whole gzip
/// member, so nothing else shows that a file was cut between two. A read must have room for a block's header.
/// </summary>
internal sealed class BgzipEndGuard(Stream inner) : ForwardStream
{
    private const int HeaderSize = 18;
    private const int EmptyBlockSize = 28;

    private bool isInBlocks = true;
    private bool lacksEnd;
    private int leftInBlock;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (isInBlocks && leftInBlock == 0)
            return ReadHeader(buffer.AsSpan(offset, HeaderSize));
        int read = inner.Read(buffer, offset, isInBlocks ? Math.Min(count, leftInBlock) : count);
        leftInBlock -= isInBlocks ? read : 0;
        return read;
    }

    private int ReadHeader(Span<byte> header)
    {
        int read = inner.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false);
        header = header[..read];
        if (lacksEnd && !header.ContainsAnyExcept((byte)0))
            throw new EndOfStreamException();
        isInBlocks = header is [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, _, _];
        int size = isInBlocks ? BinaryPrimitives.ReadUInt16LittleEndian(header[^2..]) + 1 : 0;
        (leftInBlock, lacksEnd) = (Math.Max(0, size - HeaderSize), size > EmptyBlockSize);
        return read;
    }
}
