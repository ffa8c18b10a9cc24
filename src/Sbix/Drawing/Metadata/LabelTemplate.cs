using System.Text;

namespace Sbix.Drawing;

/// <summary>
/// A pattern for the text at a tip, such as <c>*{species}* {strain}</c>. Stars and braces in a value are plain text.
/// </summary>
internal sealed class LabelTemplate
{
    private readonly List<(string Text, bool IsField, bool IsItalic)> pieces = [];

    /// <exception cref="FormatException">A star or a brace has no partner.</exception>
    public LabelTemplate(string template)
    {
        FormatException Unpaired(char symbol) =>
            new($"in the labels '{template}', a {symbol} has no partner; complete it, or put a backslash before it");
        bool isItalic = false;
        for (int at = 0; at < template.Length; at++)
        {
            char symbol = template[at];
            int end = symbol == '{' ? template.IndexOf('}', at) : at;
            if (end < 0 || symbol == '}')
                throw Unpaired(symbol);
            if (symbol == '*')
                isItalic = !isItalic;
            else if (symbol == '{')
                pieces.Add((template[(at + 1)..end].Trim(), true, isItalic));
            else
                pieces.Add(
                    ($"{(symbol == '\\' && end + 1 < template.Length ? template[++end] : symbol)}", false, isItalic)
                );
            at = end;
        }
        if (isItalic)
            throw Unpaired('*');
    }

    public string[] Columns =>
        [.. pieces.Where(piece => piece is { IsField: true, Text: not "" }).Select(piece => piece.Text).Distinct()];

    /// <summary>Blanks that an empty value leaves over are dropped.</summary>
    public StyledText For(string taxon, Func<string, string> valueIn)
    {
        var text = new StringBuilder();
        List<bool> italics = [];
        foreach (var (written, isField, isItalic) in pieces)
        {
            string piece =
                !isField ? written
                : written == "" ? taxon
                : valueIn(written);
            if (piece == " " && (text.Length == 0 || text[^1] == ' '))
                continue;
            text.Append(piece);
            italics.AddRange(Enumerable.Repeat(isItalic, piece.Length));
        }
        return new StyledText(text.ToString().TrimEnd(' '), [.. italics]);
    }
}
