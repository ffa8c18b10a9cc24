using System.IO.Hashing;
using SharpCompress.Compressors.LZMA;

namespace Sbix.Cli.Output;

/// <summary>
/// Writes an xz file of one block. The library has the LZMA coder but not this container, whose LZMA2 data is a
/// series of chunks; here each chunk is coded on its own.
/// </summary>
internal sealed class XzOutput : OutputStream
{
    private const int ChunkSize = 1 << 17;
    private const int MostPackedInChunk = 1 << 16;
    private const int BlockHeaderSize = 12;
    private const int CheckSize = 4;

    private readonly Stream file;
    private readonly Crc32 check = new();
    private readonly byte[] pending = new byte[ChunkSize];
    private int pendingCount;
    private long plainSize;
    private long packedSize;

    public XzOutput(Stream file)
    {
        const byte Lzma2 = 0x21,
            DictionaryOf128KiB = 10;
        this.file = file;
        file.Write([0xFD, .. "7zXZ\0"u8, .. StreamFlags, .. Crc32.Hash(StreamFlags)]);
        byte[] blockHeader = [(BlockHeaderSize / 4) - 1, 0, Lzma2, 1, DictionaryOf128KiB, 0, 0, 0];
        file.Write([.. blockHeader, .. Crc32.Hash(blockHeader)]);
    }

    /// <summary>The data is checked by CRC-32.</summary>
    private static ReadOnlySpan<byte> StreamFlags => [0, 1];

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        check.Append(buffer);
        plainSize += buffer.Length;
        while (!buffer.IsEmpty)
        {
            int taken = Math.Min(buffer.Length, ChunkSize - pendingCount);
            buffer[..taken].CopyTo(pending.AsSpan(pendingCount));
            buffer = buffer[taken..];
            pendingCount += taken;
            if (pendingCount == ChunkSize)
                WritePending();
        }
    }

    /// <summary>Writes the end of the block, the index and the footer.</summary>
    public void Finish()
    {
        WritePending();
        WritePacked([0]);
        file.Write([.. Padding(packedSize), .. check.GetCurrentHash()]);

        byte[] index = [0, 1, .. Varint(BlockHeaderSize + packedSize + CheckSize), .. Varint(plainSize)];
        index = [.. index, .. Padding(index.Length)];
        byte[] footer = [(byte)(index.Length / 4), 0, 0, 0, .. StreamFlags];
        file.Write([.. index, .. Crc32.Hash(index), .. Crc32.Hash(footer), .. footer, .. "YZ"u8]);
    }

    private static byte[] Padding(long length) => new byte[-length & 3];

    private static byte[] Varint(long value) =>
        value < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. Varint(value >> 7)];

    private void WritePending()
    {
        if (pendingCount > 0)
            WriteChunk(0, pendingCount);
        pendingCount = 0;
    }

    private void WriteChunk(int start, int count)
    {
        const byte ResetsAll = 0xE0;
        using var packed = new MemoryStream();
        byte properties;
        using (var coder = LzmaStream.Create(new LzmaEncoderProperties(eos: false, ChunkSize), isLzma2: false, packed))
        {
            properties = coder.Properties[0];
            coder.Write(pending, start, count);
        }
        byte[] bytes = packed.ToArray();
        if (bytes.Length > MostPackedInChunk)
        {
            WriteChunk(start, count / 2);
            WriteChunk(start + (count / 2), count - (count / 2));
            return;
        }

        // Both sizes are stored less one, with the high byte first.
        int plain = count - 1,
            coded = bytes.Length - 1;
        WritePacked([
            (byte)(ResetsAll | (plain >> 16)),
            (byte)(plain >> 8),
            (byte)plain,
            (byte)(coded >> 8),
            (byte)coded,
            properties,
        ]);
        WritePacked(bytes);
    }

    private void WritePacked(ReadOnlySpan<byte> bytes)
    {
        file.Write(bytes);
        packedSize += bytes.Length;
    }
}
