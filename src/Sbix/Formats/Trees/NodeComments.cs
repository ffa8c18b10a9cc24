using System.Globalization;
using System.Text;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>
/// What the Newick comments of an inner node say. Support is [95] from RAxML, [&amp;&amp;NHX:B=95], or
/// [&amp;posterior=0.95] and its like. FigTree saves both support and the names of clades as [&amp;label="..."].
/// </summary>
internal readonly record struct NodeComments(string? Name, EdgeSupport? Support)
{
    private static readonly string[] SupportKeys = ["B", "posterior", "prob", "support", "bootstrap", "label", "pp1"];

    /// <summary>Adds what one more comment says; the first name and the first support hold.</summary>
    public NodeComments With(ReadOnlySpan<byte> comment, LineReader lines)
    {
        if (!comment.StartsWith((byte)'&'))
            return this with
            {
                Support = Support ?? (comment.ContainsAnyInRange((byte)'0', (byte)'9') ? AsSupport(comment) : null),
            };
        var (name, support) = this;
        while (!comment.IsEmpty)
        {
            ReadOnlySpan<byte> field = TakeField(ref comment);
            int equals = field.IndexOf((byte)'=');
            if (equals <= 0)
                continue;
            ReadOnlySpan<byte> key = Words.Trim(field[..equals]),
                value = Words.Trim(field[(equals + 1)..]).Trim((byte)'"');
            EdgeSupport? stated = IsSupportKey(key) ? AsSupport(value) : null;
            support ??= stated;
            if (stated is null && !value.IsEmpty && (key.SequenceEqual("label"u8) || key.SequenceEqual("!name"u8)))
                name ??= lines.Decode(value);
        }
        return new NodeComments(name, support);
    }

    private static ReadOnlySpan<byte> TakeField(scoped ref ReadOnlySpan<byte> text)
    {
        int end = 0;
        for (bool quoted = false; end < text.Length && (quoted || !"&:,"u8.Contains(text[end])); end++)
            quoted ^= text[end] == '"';
        ReadOnlySpan<byte> field = text[..end];
        text = text[Math.Min(end + 1, text.Length)..];
        return field;
    }

    private static bool IsSupportKey(ReadOnlySpan<byte> key)
    {
        foreach (string known in SupportKeys)
        {
            if (Ascii.EqualsIgnoreCase(key, known))
                return true;
        }
        return false;
    }

    private static EdgeSupport? AsSupport(ReadOnlySpan<byte> text)
    {
        text = Words.Trim(text).Trim((byte)'"');

        // MrBayes and BEAST write 1.00000000e+00 and 0.9988901220865705.
        return
            text.Length > 8 && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? EdgeSupport.Parse(value.ToString("G6", CultureInfo.InvariantCulture))
            : EdgeSupport.Parse(Encoding.UTF8.GetString(text));
    }
}
