using System.Text;

namespace Sbix.Formats;

/// <summary>Takes lines apart at blanks.</summary>
internal static class Words
{
    /// <summary>
    /// Control characters count as blanks, which also takes care of form feeds and the DOS end-of-file mark.
    /// </summary>
    public static bool IsBlank(int symbol) => (uint)symbol <= ' ';

    public static bool IsBlank(ReadOnlySpan<byte> text) => TrimStart(text).IsEmpty;

    public static ReadOnlySpan<byte> TrimStart(ReadOnlySpan<byte> text)
    {
        int start = 0;
        while (start < text.Length && IsBlank(text[start]))
            start++;
        return text[start..];
    }

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        int end = text.Length;
        while (end > 0 && IsBlank(text[end - 1]))
            end--;
        return TrimStart(text[..end]);
    }

    /// <summary>Removes the first word from <paramref name="text"/> and returns it; empty if there is none.</summary>
    public static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> rest = TrimStart(text);
        int end = 0;
        while (end < rest.Length && !IsBlank(rest[end]))
            end++;
        text = rest[end..];
        return rest[..end];
    }

    public static ReadOnlySpan<byte> First(ReadOnlySpan<byte> text) => Take(ref text);

    public static int Count(ReadOnlySpan<byte> text)
    {
        int count = 0;
        while (!Take(ref text).IsEmpty)
            count++;
        return count;
    }

    public static bool IsDigits(ReadOnlySpan<byte> word) =>
        !word.IsEmpty && !word.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    public static bool IsDigits(string word) => word.Length > 0 && !word.AsSpan().ContainsAnyExceptInRange('0', '9');

    public static bool StartsWithIgnoringCase(ReadOnlySpan<byte> text, ReadOnlySpan<byte> prefix) =>
        text.Length >= prefix.Length && Ascii.EqualsIgnoreCase(text[..prefix.Length], prefix);
}
