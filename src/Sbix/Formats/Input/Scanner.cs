using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads the free-form formats (Newick, NEXUS) symbol by symbol. Every line ends in one LF.</summary>
internal sealed class Scanner(LineReader lines)
{
    public const int End = -1;

    private byte[] text = new byte[256];
    private int textLength;
    private LineReader.Place line;
    private int column = 1;

    public LineReader Lines => lines;

    /// <summary>What was kept since <see cref="ClearText"/>.</summary>
    public ReadOnlySpan<byte> Text => text.AsSpan(0, textLength);

    /// <summary>What is left of the current line.</summary>
    public ReadOnlySpan<byte> RestOfLine => Peek() == End ? default : lines[line][column..];

    public int Peek()
    {
        if (column < line.Length)
            return lines[line][column];
        if (column == line.Length)
            return '\n';
        if (!lines.Next(out _))
            return End;
        (line, column) = (lines.Last, 0);
        return line.Length > 0 ? lines[line][0] : '\n';
    }

    public void Advance(int count = 1) => column += count;

    /// <summary>Passes <paramref name="symbol"/> if it comes next.</summary>
    public bool Take(char symbol)
    {
        if (Peek() != symbol)
            return false;
        column++;
        return true;
    }

    /// <summary>Passes the rest of a word, up to a blank or one of <paramref name="ends"/>, and returns it.</summary>
    public ReadOnlySpan<byte> TakeWord(scoped ReadOnlySpan<byte> ends)
    {
        ReadOnlySpan<byte> rest = RestOfLine;
        int length = 0;
        while (length < rest.Length && !Words.IsBlank(rest[length]) && !ends.Contains(rest[length]))
            length++;
        column += length;
        return rest[..length];
    }

    public InputException Error(string problem, Remedy remedy = Remedy.None) =>
        lines.Error(column > 200 && column < line.Length ? $"column {column + 1}: {problem}" : problem, remedy);

    public void ClearText() => textLength = 0;

    public void Keep(int symbol)
    {
        if (textLength == text.Length)
            Array.Resize(ref text, 2 * textLength);
        text[textLength++] = (byte)symbol;
    }

    /// <summary>Like <see cref="Keep"/>, for a name or number, which has a limit.</summary>
    public void KeepInWord(int symbol)
    {
        if (textLength >= 4 * Limits.NameLength)
            throw Error(
                Limits.Exceeded($"the length of {LineReader.Show(Text)}", Limits.NameLength)
                    + "; check for an unclosed quote"
            );
        Keep(symbol);
    }

    /// <summary>Passes blanks and comments, and returns what follows them.</summary>
    public int SkipSpace(bool stopAtLineEnd = false)
    {
        while (true)
        {
            int symbol = Peek();
            if (symbol == '[')
                ReadComment();
            else if (Words.IsBlank(symbol) && !(stopAtLineEnd && symbol == '\n'))
                column++;
            else
                return symbol;
        }
    }

    /// <summary>
    /// Passes blanks and returns what follows them. If that is '[', the comment is passed too, as by
    /// <see cref="ReadComment"/>.
    /// </summary>
    public int NextComment()
    {
        int symbol;
        while (Words.IsBlank(symbol = Peek()))
            column++;
        if (symbol == '[')
            ReadComment();
        return symbol;
    }

    /// <summary>Passes a comment in square brackets, which may nest. Its start is left in <see cref="Text"/>.</summary>
    public void ReadComment()
    {
        const int MostKept = 1 << 16;
        long firstLine = lines.Number;
        ClearText();
        column++;
        for (long depth = 1; ; column++)
        {
            int symbol = Peek();
            if (symbol == End)
                throw new InputException(
                    lines.Source,
                    firstLine,
                    "a comment opens with '[' and never closes; add the ']'"
                );
            depth +=
                symbol == '[' ? 1
                : symbol == ']' ? -1
                : 0;
            if (depth == 0)
                break;
            if (textLength < MostKept)
                Keep(symbol);
        }
        column++;
    }

    /// <summary>
    /// Reads the quoted word that comes next into <see cref="Text"/>. A doubled quote stands for one.
    /// </summary>
    public void ReadQuoted(bool keep = true)
    {
        long firstLine = lines.Number;
        char quote = (char)Peek();
        ClearText();
        column++;
        while (true)
        {
            int symbol = Peek();
            if (symbol == End)
                throw new InputException(
                    lines.Source,
                    firstLine,
                    $"a quote opens with {quote} and never closes; add the other one"
                );
            column++;
            if (symbol == quote && !Take(quote))
                return;
            if (keep)
                KeepInWord(symbol == '\n' ? ' ' : symbol);
        }
    }
}
