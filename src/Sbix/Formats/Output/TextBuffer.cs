using System.Text;

namespace Sbix.Formats;

/// <summary>
/// Collects UTF-8 text. With a <paramref name="target"/> it passes the text on when full; without one it grows.
/// </summary>
internal sealed class TextBuffer(Stream? target = null)
{
    private byte[] bytes = new byte[target is null ? 1 << 10 : 1 << 15];
    private int length;

    public TextBuffer Append(char ascii)
    {
        Reserve(1)[0] = (byte)ascii;
        length++;
        return this;
    }

    public TextBuffer Append(string text)
    {
        int written = Encoding.UTF8.GetBytes(text, Reserve(Encoding.UTF8.GetMaxByteCount(text.Length)));
        length += written;
        return this;
    }

    public TextBuffer Append(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Reserve(text.Length));
        length += text.Length;
        return this;
    }

    public TextBuffer AppendNumber(double value)
    {
        int written = NumberFormatter.Format(value, Reserve(NumberFormatter.MaxLength));
        length += written;
        return this;
    }

    /// <summary>Appends numbers, each after a <paramref name="separator"/>.</summary>
    public TextBuffer Append(ReadOnlySpan<float> values, char separator)
    {
        foreach (float value in values)
        {
            Span<byte> free = Reserve(1 + NumberFormatter.MaxLength);
            free[0] = (byte)separator;
            length += 1 + NumberFormatter.Format(value, free[1..]);
        }
        return this;
    }

    public void Flush() => MoveTo(target!);

    public void MoveTo(Stream stream)
    {
        stream.Write(bytes, 0, length);
        length = 0;
    }

    private Span<byte> Reserve(int count)
    {
        if (count > bytes.Length - length)
            MakeRoom(count);
        return bytes.AsSpan(length);
    }

    private void MakeRoom(int count)
    {
        if (target is not null)
            Flush();
        if (count > bytes.Length - length)
            Array.Resize(ref bytes, (int)Math.Min(Array.MaxLength, 2L * ((long)length + count)));
    }
}
