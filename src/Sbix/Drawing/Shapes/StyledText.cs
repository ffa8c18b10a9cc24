namespace Sbix.Drawing;

/// <summary>Text, and whether the letter at each place is in italics; those beyond the end are not.</summary>
internal sealed record StyledText(string Text, bool[] Italics)
{
    public static StyledText Plain(string text) => new(text, []);

    /// <summary>The text, cut wherever italics begin or end.</summary>
    public IEnumerable<(string Text, bool IsItalic)> Runs()
    {
        bool IsItalic(int place) => place < Italics.Length && Italics[place];
        for (int start = 0, end = 1; end <= Text.Length; end++)
        {
            if (end < Text.Length && IsItalic(end) == IsItalic(start))
                continue;
            yield return (Text[start..end], IsItalic(start));
            start = end;
        }
    }
}
