using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// A sequence that is being read, as the symbols in the file. If its length is foreseen it is never copied.
/// </summary>
internal sealed class RowBuffer(string source, int expectedLength = 0)
{
    private byte[] symbols = Allocate(expectedLength);

    public int Length { get; private set; }

    public Span<byte> Symbols => symbols.AsSpan(0, Length);

    /// <summary>Refuses an alignment that cannot fit in memory.</summary>
    public static void RequireMemory(long taxa, long sites, string source)
    {
        const int BytesPerTaxon = 150;
        double bytes = (double)taxa * (sites + BytesPerTaxon);
        if (bytes > 1e7)
            MemoryBudget.Require(
                bytes,
                source,
                $"reading {taxa} sequences of {sites} sites",
                "use fewer taxa or sites, or more memory"
            );
    }

    /// <summary>
    /// The finished sequences. The buffers are let go one by one, so that the alignment is never held twice.
    /// </summary>
    public static byte[][] ToArrays(List<RowBuffer> rows)
    {
        var arrays = new byte[rows.Count][];
        for (int taxon = 0; taxon < arrays.Length; taxon++)
            arrays[taxon] = rows[taxon].symbols = rows[taxon].ToArray();
        return arrays;
    }

    /// <summary>Appends text without its blanks.</summary>
    public void Append(ReadOnlySpan<byte> text)
    {
        int blank;
        while ((blank = text.IndexOfAnyInRange((byte)0, (byte)' ')) >= 0)
        {
            AppendWord(text[..blank]);
            text = Words.TrimStart(text[blank..]);
        }
        AppendWord(text);
    }

    public byte[] ToArray() => Length == symbols.Length ? symbols : Symbols.ToArray();

    // Pinned, so that the collector never copies a large alignment.
    private static byte[] Allocate(int length) =>
        length == 0 ? [] : GC.AllocateUninitializedArray<byte>(length, pinned: length >= 512);

    private void AppendWord(ReadOnlySpan<byte> word)
    {
        if (word.Length > symbols.Length - Length)
            Grow((long)Length + word.Length);
        word.CopyTo(symbols.AsSpan(Length));
        Length += word.Length;
    }

    private void Grow(long needed)
    {
        if (needed > Limits.Sites)
            throw new InputException(source, Limits.Exceeded("the length of a sequence", Limits.Sites));
        int size = (int)Math.Clamp(2L * symbols.Length, needed, Limits.Sites);
        RequireMemory(1, size, source);
        Array.Resize(ref symbols, size);
    }
}
