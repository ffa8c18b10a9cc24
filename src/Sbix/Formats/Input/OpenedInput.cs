using System.Text;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>An open file with its compression and its encoding taken off: either lines of text or a workbook.</summary>
internal sealed class OpenedInput : IDisposable
{
    private const int MostLayers = 4;

    private readonly Stack<Stream> layers = new();
    private readonly Stream stored;
    private readonly string name;
    private readonly RunContext context;
    private PeekedStream content;

    public OpenedInput(InputFile file, RunContext context)
    {
        (name, this.context) = (file.Name, context);
        layers.Push(stored = file.Open(context.Cancellation));
        try
        {
            content = new PeekedStream(stored);
            for (int depth = 0; Unwrap() is { } inner; depth++)
            {
                layers.Push(inner);
                if (depth == MostLayers)
                    throw new InputException(name, Limits.Exceeded("the number of layers of compression", MostLayers));
                content = new PeekedStream(inner);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The bytes of the file if it is a workbook, or else null.</summary>
    public Stream? Workbook { get; private set; }

    /// <summary>The bytes inside any compression, for a reader of a binary format.</summary>
    public PeekedStream Content => content;

    public LineReader ReadLines(Encoding? encoding, int blockSize = LineReader.BlockSize)
    {
        if (Workbook is not null)
            throw new InputException(name, "is a workbook, but a text file is needed here");
        encoding = MarkedEncoding() ?? encoding ?? UnmarkedUtf16();
        Stream text = encoding is null or UTF8Encoding
            ? content
            : Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8);
        if (text == content && content.Head.Contains((byte)0))
            throw new InputException(
                name,
                "is binary data, not text; give an alignment, a matrix or a tree in a text format or as xlsx"
            );
        return new LineReader(text, name, context, stored.CanSeek ? stored : null, blockSize);
    }

    /// <summary>
    /// For a reader that stops early: throws if the rest of a compressed file shows it to be damaged.
    /// </summary>
    public void RequireIntact()
    {
        if (layers.Count > 1)
            Decompression.ReadToEnd(content, context.Cancellation);
    }

    public void Dispose()
    {
        while (layers.TryPop(out Stream? layer))
            layer.Dispose();
    }

    /// <summary>What is inside the content, if that is compressed.</summary>
    private Stream? Unwrap()
    {
        bool isZip = content.Head is [(byte)'P', (byte)'K', 3, 4, ..];
        if (!isZip && content.Head is not [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Decompression.Open(content, name);

        Stream whole =
            layers.Count == 1 && stored.CanSeek ? stored : ZipInput.Load(content, name, context.Cancellation);
        Stream? only = isZip ? ZipInput.OpenOnlyFile(whole, name, context.Cancellation) : null;
        Workbook = only is null ? whole : null;
        return only;
    }

    private Encoding? MarkedEncoding()
    {
        (Encoding? encoding, int markLength) = content.Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => ((Encoding?)null, 0),
        };
        content.SkipHead(markLength);
        return encoding;
    }

    /// <summary>In UTF-16, digits and Latin letters have a zero in every other byte.</summary>
    private Encoding? UnmarkedUtf16()
    {
        ReadOnlySpan<byte> head = content.Head;
        int little = 0,
            big = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            little += head[i] is >= 9 and < 127 && head[i + 1] == 0 ? 1 : 0;
            big += head[i] == 0 && head[i + 1] is >= 9 and < 127 ? 1 : 0;
        }
        return little > head.Length / 4 ? Encoding.Unicode
            : big > head.Length / 4 ? Encoding.BigEndianUnicode
            : null;
    }
}
